// Rewords a query on its way to Material's search worker, as the theme has no setting for either change.
// The operators - + ^ ~ : * become spaces, like the other separators in mkdocs.yml. And the tag of the page that
// is meant is added, which ledin/site/search/search_box.py has put into the index.

import { meanings } from "./meaning.js";

const QUERY = 2; // the theme's type of message

async function reworded(query) {
  if (!query.trim()) return "";
  const meant = (await meanings().catch(() => () => null))(query);
  return query.replace(/[,()=^~:*+\-–]+/g, " ") + (meant ? ` __${meant.tag}__` : "");
}

let sent = Promise.resolve(); // keeps the queries in order
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (message, ...rest) {
  if (message?.type !== QUERY || typeof message.data !== "string") return postMessage.call(this, message, ...rest);
  sent = sent.then(async () => postMessage.call(this, { ...message, data: await reworded(message.data) }));
};
