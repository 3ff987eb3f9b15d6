// What the box answers without the runtime: a row of the tables, words, and numbers that the pages show.

import { crc32 } from "../crc32.js";
import { fetchJson } from "../dom.js";
import { search, wordsOfNumbers } from "../lookup-index.js";
import { parseRational } from "../rational.js";
import { meanings } from "../search/meaning.js";

export const ROOT = new URL("../../../", import.meta.url);
const LONGEST = 20_000;
const loaded = new Map();

function load(address) {
  if (!loaded.has(address)) loaded.set(address, fetchJson(new URL(address, ROOT)));
  return loaded.get(address).catch(() => void loaded.delete(address));
}

/** The reply that ledin/site/search/tabulated.py has stored for this text, or nothing. */
export async function storedReply(text, files) {
  const key = text.replace(/^\s*%.*/gm, "").replace(/\s/g, "");
  const keys = await load(`solve/keys/${crc32(key) % files}.json`);
  if (!keys || !Object.hasOwn(keys, key)) return null;
  const [address, place, which] = keys[key];
  const reply = (await load(address))?.[place];
  return reply && which ? { ...reply, result: reply.result[which], hasValue: reply.hasValue && which === "solve" } : reply;
}

/** The page that words or an A-number mean, or nothing. A text with the signs of a formula has none. */
export async function meantPage(text) {
  if (text.length > LONGEST || !/\p{L}/u.test(text) || /[=<>≤≥^|*+\\_([{∑Σ]/.test(text)) return null;
  return (await meanings().catch(() => () => null))(text);
}

/** Where the pages show these terms, or null if the text is no run of numbers. */
export async function pagesWithTerms(text, files) {
  const numbers = text.length > LONGEST ? [] : wordsOfNumbers(text).map(parseRational);
  if (numbers.length < 2 || !numbers.every(Boolean)) return null;
  const { matches } = await search(numbers.map(String), files);
  return matches.map(({ label, link }) => ({ address: link, title: label }));
}
