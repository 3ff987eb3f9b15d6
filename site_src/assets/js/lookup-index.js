// Searches the index that ledin/site/search/lookup_index.py writes, within a budget of bytes for each query.

import { crc32 } from "./crc32.js";
import { fetched } from "./dom.js";
import { plainMinus } from "./rational.js";

const BUDGET_BYTES = 230_000;
const KEYS_USED = 3;
const FETCHED_TOGETHER = 4;
const MOST_MATCHES = 30;
const IN_ONE_DIRECTION = /partial sums|by rows|^A\d+: /;

/** Each still to be read as a number. Signs are dropped. */
export function wordsOfNumbers(query) {
  return plainMinus(query)
    .replace(/\s*\/\s*/g, "/")
    .replace(/\.{2,}|…|(?<![\de])[+-]/gi, " ")
    .split(/[\s,;()[\]{}]+/)
    .filter(Boolean);
}

/** `numbers` are unsigned and in lowest terms. Gives the matches, and whether there may be more. */
export async function search(numbers, keyFiles) {
  let bytes = 0;
  async function load(address) {
    const body = await (await fetched(`lookup/${address}`)).arrayBuffer();
    bytes += body.byteLength;
    return JSON.parse(new TextDecoder().decode(body));
  }

  const pairs = numbers.slice(1).map((number, i) => [numbers[i], number].sort().join(" "));
  const rarest = [...new Set(pairs.length ? pairs : numbers)].sort((a, b) => b.length - a.length);
  const lists = await Promise.all(
    rarest.slice(0, KEYS_USED).map(async (key) => {
      const hash = crc32(key);
      return (await load(`keys/${hash % keyFiles}.json`))[Math.floor(hash / keyFiles)] ?? [];
    }),
  );
  const pieces = lists[0].filter((piece) => lists.every((list) => list.includes(piece)));
  const matches = [];
  while (pieces.length && bytes < BUDGET_BYTES && matches.length < MOST_MATCHES) {
    const loaded = await Promise.all(pieces.splice(0, FETCHED_TOGETHER).map((piece) => load(`runs/${piece}.json`)));
    for (const [label, link, text] of loaded.flat()) {
      const match = find(numbers, text.split(" "), link.includes("{m}") || IN_ONE_DIRECTION.test(label));
      if (match && !matches.some((other) => other.label === label)) matches.push({ ...match, label, link: link.replace("{m}", match.start) });
    }
  }
  return { matches: matches.slice(0, MOST_MATCHES), hasMore: pieces.length > 0 || matches.length > MOST_MATCHES };
}

/** Coefficients are stored from the lowest power up and printed from the highest down, so both ways count. */
function find(numbers, stored, isOrdered) {
  const same = (number, entry) => number === entry || (numbers.length === 1 && entry.split("/").includes(number));
  for (const run of isOrdered ? [stored] : [stored, [...stored].reverse()]) {
    const start = run.findIndex((_, i) => numbers.every((number, j) => same(number, run[i + j] ?? "")));
    if (start >= 0) return { run, start };
  }
  return null;
}
