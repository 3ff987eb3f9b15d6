// Reads what the site has stored: a formula from its page, and some rows of a table.
import { fetched } from "../dom.js";
import { parseRational } from "../rational.js";

/** The lines of the formula for m on this page. */
export async function linesOnPage(address, m) {
  const page = await (await fetched(address)).text();
  const start = page.indexOf(`<section class="formula" id="m${m}"`);
  const section = new DOMParser().parseFromString(page.slice(start, page.indexOf("</section>", start)), "text/html");
  return [...section.querySelectorAll("section > :is(.math, .parts)")];
}

export const sliceOf = (id, table) => `downloads/sequences/${id}/${table}.csv`;

const isPlainSum = (row) => [row.x, row.h, row.r, row.s].join() === "1/1,1,0,1";

/** A polynomial from its rows, by rising powers. */
const coefficientsIn = (rows, column) => rows.reduce((all, row) => Object.assign(all, { [row.power]: parseRational(row[column]) }), []);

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

/**
 * For each m from `first` to `last`, its polynomials `P` and its `constants`, of which a family has none.
 * The `source` is a FurtherRows of ledin/site/pages/further_rows.py.
 */
export async function storedRows(source, first, last) {
  const isWanted = (row) => first <= Number(row.m) && Number(row.m) <= last;
  const [rows, ...columns] = await Promise.all([
    source.variants ? rowsOf(source.variants, (row) => isWanted(row) && isPlainSum(row)) : rowsOf(source.polynomials, isWanted),
    ...source.constants.map((slice) => rowsOf(slice, (row) => isWanted(row) && row.r === "0")),
  ]);
  return (m) => {
    const isOwn = (row) => row.m === String(m);
    const own = rows.filter(isOwn);
    if (!own.length) throw new Error(`the slice has no row ${m}`);
    if (!source.variants) return { P: ["P1", "P2"].map((name) => coefficientsIn(own, name)), constants: columns.map((column) => parseRational(column.find(isOwn).constant)) };
    const part = (exponents) => coefficientsIn(own.filter((row) => row.exponents === exponents), "coefficient");
    return { P: source.exponents.map(part), constants: part("constant") };
  };
}
