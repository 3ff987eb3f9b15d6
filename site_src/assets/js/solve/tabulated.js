// What the box answers without the runtime: a row of the tables, words, and numbers that the pages show.
import { crc32 } from "../crc32.js";
import { element, load } from "../dom.js";
import { search, wordsOfNumbers } from "../lookup-index.js";
import { parseRational, ZERO } from "../rational.js";
import { meanings } from "../search/meaning.js";
import { sheets, valueAnswer } from "./rows.js";
import { rowsOf, sliceOf } from "./stored.js";

const LONGEST = 20_000;
const MOST_TERMS = 2000; // that are added up here
const ASKING = /^(?:what is |find |compute )?(?:the )?|\s*[?.]$/g;
const FIRST = /^sum of (?:the )?(?:(square|cube)s of (?:the )?)?first (\d{1,9}) (?:terms of the )?(.+)$/;
const PERIOD = /^(?:(.+) )??(pisano period|period|entry point|rank of apparition)(?: of (?:the )?(.+?) mod(?:ulo)?| of| for| mod| modulo)?(?: m =)? ?(?:(\d{1,9})|\((\d{1,9})\))$/;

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
  if (text.length > LONGEST || !/\p{L}/u.test(text) || /[=<>≤≥^|*+\\_([{∑Σ]/.test(text.replace(/^([CK]|P_?[12])\(m(, ?n)?\)$/, ""))) return null;
  return (await meanings().catch(() => () => null))(text);
}

/** "Even Fibonacci numbers" are those at even indices to some, and the even ones to others. */
export async function bothMeanings(text, meant) {
  const parity = !/ind(ex|ic)|position|subscript|numbered/i.test(text) && /\b(even|odd)\b/i.exec(text)?.[1].toLowerCase();
  const other = parity && /\/h2(r-1)?\/$/.test(meant.address) && (await sheets())?.sequences.find(({ id }) => meant.address.startsWith(`sequences/${id}/`))?.parities[parity];
  return other ? [meant, other] : [meant];
}

/** The value of "pisano period 250" or "sum of the first 10 Fibonacci numbers", or else its `plain` syntax, or nothing. */
export async function numberInWords(typed) {
  const bare = (name) => name.toLowerCase().replace(/ (numbers?|sequence)$/, "");
  const named = async (name) => (await sheets()).sequences.find((one) => [one.id, bare(one.name)].includes(bare(name)));
  const text = typed.slice(0, 200).trim().toLowerCase().replace(/\s+/g, " ").replace(ASKING, "");
  const [, power, count, summed] = FIRST.exec(text) ?? [];
  const [, before, what, after, ...numbers] = PERIOD.exec(text) ?? [];
  const name = summed ?? (before && after ? "" : (before ?? after ?? (what && what !== "period" && "fibonacci")));
  const sequence = name && (await named(name));
  if (!sequence) return null;
  const page = { address: `sequences/${sequence.id}/${count ? "" : "facts/#periods"}`, title: sequence.name };
  if (count) return count >= 1 && count <= MOST_TERMS ? firstTerms(sequence, Number(count), { square: 2, cube: 3 }[power] ?? 1, page) : null;
  const [modulus, isZero] = [String(Number(numbers.join(""))), !what.endsWith("period")];
  const [row] = await rowsOf(sliceOf(sequence.id, "periods"), (one) => one.modulus === modulus);
  if (!row) return isZero ? null : { plain: `${sequence.symbol}(n) mod ${modulus}` };
  return valueAnswer(`The ${isZero ? "first zero" : "period"} of the ${sequence.name} modulo ${modulus}`, isZero ? row.first_zero || "none" : row.period, [page]);
}

/** The tables count from k = 1. The sum from k = 0 stands beside it, as people differ on which term is first. */
function firstTerms({ symbol, recurrence }, count, power, page) {
  const [coefficients, terms, [added]] = recurrence.map((run) => run.map(parseRational));
  while (terms.length <= count) terms.push(coefficients.reduce((sum, c, i) => sum.plus(c.times(terms.at(-1 - i))), added));
  const [fromOne, fromZero] = [1, 0].map((first) => {
    const total = terms.slice(first, first + count).reduce((sum, term) => sum.plus(term.to(power)), ZERO);
    const term = (j) => `${symbol}(${j})${power > 1 ? `^${power}` : ""}`;
    const shown = (j) => [element("var", {}, symbol), element("sub", {}, j), element("sup", {}, power > 1 ? power : "")];
    const ends = (spell) => (count > 1 ? [spell(first), " + … + ", spell(first + count - 1)] : [spell(first)]).flat();
    return valueAnswer(ends(term).join(""), total, [page], ends(shown));
  });
  fromZero.lines[0].prepend("Counted from the index 0, it is ");
  return { ...fromOne, lines: [...fromOne.lines, ...fromZero.lines] };
}

/**
 * Where the pages show these numbers, with Ledin's table first, or null if the text is no run of numbers.
 * A page `isSure` to be meant if it has the one long number, or if they are its constants and outgrow every recurrence.
 */
export async function pagesWithTerms(text, files) {
  const numbers = text.length > LONGEST ? [] : wordsOfNumbers(text).map(parseRational);
  if (!numbers.every(Boolean) || (numbers.length < 2 && !/^\s*[-−]?\d{3,}\s*$/.test(text))) return null;
  const { matches } = await search(numbers.map(String), files);
  const [a, b, c, d] = numbers.slice(-4);
  const isBelow = (x, y) => x.minus(y).n < 0n;
  const grows = d && !a.isZero && isBelow(b.times(b), a.times(c)) && isBelow(c.times(c), b.times(d));
  const pages = matches.map(({ label, link, start }) => ({
    address: link,
    title: numbers[1] ? label : label.replace(/(?<=^Ledin's table: \w+\()m/, start),
    isSure: numbers.length === 1 || (grows && /^Ledin's table|constants|at n = 0/.test(label)),
  }));
  const rank = ({ address, title }) => address.startsWith("ledin/") + /table: [CK]\(/.test(title);
  return pages.sort((x, y) => rank(y) - rank(x)).slice(0, numbers[1] ? Infinity : 5);
}
