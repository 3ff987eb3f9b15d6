// Rewords a query on its way to Material's search worker, as the theme has no setting for either change.
// The operators - + ^ ~ : * become spaces, like the other separators in mkdocs.yml. And the whole query is added
// as one word, which ledin/site/search/search_box.py has given to the page of exactly that name.

const QUERY = 2; // the theme's type of message

function asOneWord(name) {
  const signed = name.toLowerCase().replace(/([=,(])\s*[-−–]/g, "$1 minus ").replaceAll("+", " plus ");
  return `__${(signed.match(/[\p{L}\p{N}]+/gu) ?? []).join("_")}__`;
}

const reworded = (query) => query.trim() && `${query.replace(/[,()=^~:*+\-–]+/g, " ")} ${asOneWord(query)}`;

const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (message, ...rest) {
  const isQuery = message?.type === QUERY && typeof message.data === "string";
  return postMessage.call(this, isQuery ? { ...message, data: reworded(message.data) } : message, ...rest);
};
