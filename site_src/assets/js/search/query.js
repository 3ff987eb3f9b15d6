// Rewords a query on its way to Material's search worker, as the theme has no setting for either change.
// The operators - + ^ ~ : * become spaces, like the other separators in mkdocs.yml. And the tag of the page that
// is meant is added, which ledin/site/search/search_box.py has put into the index.

import { fetchJson } from "../dom.js";
import { interpreter } from "./meaning.js";

const QUERY = 2; // the theme's type of message
let loading;

async function reworded(query) {
  if (!query.trim()) return "";
  loading ??= fetchJson(new URL("../../meanings.json", import.meta.url)).then(interpreter, () => () => null);
  const tag = (await loading)(query);
  return query.replace(/[,()=^~:*+\-–]+/g, " ") + (tag === null ? "" : ` __${tag}__`);
}

let sent = Promise.resolve(); // keeps the queries in order
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (message, ...rest) {
  if (message?.type !== QUERY || typeof message.data !== "string") return postMessage.call(this, message, ...rest);
  sent = sent.then(async () => postMessage.call(this, { ...message, data: await reworded(message.data) }));
};
