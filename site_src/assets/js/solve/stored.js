// Reads what the site has stored: a file once, a formula from its page, and the first rows of a table.
import { fetched } from "../dom.js";
import { parseRational } from "../rational.js";

const loaded = new Map();

/** The JSON at this address, or nothing. */
export function load(address) {
  if (!loaded.has(address)) loaded.set(address, fetched(address).then((response) => response.json()));
  return loaded.get(address).catch(() => void loaded.delete(address));
}

/** The lines of the formula for m on this page. */
export async function linesOnPage(address, m) {
  const page = await (await fetched(address)).text();
  const start = page.indexOf(`<section class="formula" id="m${m}"`);
  const section = new DOMParser().parseFromString(page.slice(start, page.indexOf("</section>", start)), "text/html");
  return [...section.querySelectorAll("section > :is(.math, .parts)")];
}

export const sliceOf = (id, table) => `downloads/sequences/${id}/${table}.csv`;

export const isPlainSum = (row) => [row.x, row.h, row.r, row.s].join() === "1/1,1,0,1";

/** A polynomial from its rows, by rising powers. */
export const coefficientsIn = (rows, column) => rows.reduce((all, row) => Object.assign(all, { [row.power]: parseRational(row[column]) }), []);

/** The first run of rows that fit, in a slice of a table of numbers. The rest is not downloaded. */
export async function rowsOf(slice, fits) {
  const reader = (await fetched(slice)).body.getReader();
  const [found, decoder] = [[], new TextDecoder()];
  let [rest, names] = ["", null];
  for (let chunk; !(chunk = await reader.read()).done; ) {
    const lines = (rest + decoder.decode(chunk.value)).split("\n");
    rest = lines.pop();
    for (const cells of lines.map((line) => line.split(","))) {
      const row = names && Object.fromEntries(names.map((name, i) => [name, cells[i]]));
      names ??= cells;
      if (row && fits(row)) found.push(row);
      else if (found.length) return reader.cancel().then(() => found);
    }
  }
  return found;
}
