// Small helpers for pages. Text enters a page only as text nodes, never as markup.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A number that breaks only if it is wider than a line, and then with a mark. */
export const numeral = (value) => element("span", { className: "whole" }, element("span", { className: "long" }, String(value)));

export const byId = (id) => document.getElementById(id);

export const ROOT = new URL("../../", import.meta.url);

/** The address starts from the site's root. A status other than success is an error. */
export async function fetched(address) {
  const response = await fetch(new URL(address, ROOT));
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  return response;
}

/** The address's query, after undoing what hide-query.js did. */
export function givenQuery() {
  if (history.state?.address) history.replaceState(null, "", history.state.address);
  return new URLSearchParams(location.search);
}

const loaded = new Map();

/** The JSON at this address, or nothing. */
export function load(address) {
  if (!loaded.has(address)) loaded.set(address, fetched(address).then((response) => response.json()));
  return loaded.get(address).catch(() => void loaded.delete(address));
}
