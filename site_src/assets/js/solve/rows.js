// Recognises a tabulated sum, or a part of Ledin's table, and takes it from the tables.
// It must account for the whole text. Anything else is left to the solver.
import { element, load, numeral } from "../dom.js";
import { exported } from "../notation/exports.js";
import { formula } from "../notation/expression.js";
import { typeset } from "../notation/mathml.js";
import { meanings } from "../search/meaning.js";
import { ONE, parseRational, plainMinus, ZERO } from "../rational.js";
import { linesOnPage, rowsOf, sliceOf, storedRows } from "./stored.js";

const SIGMA = /^(?:\\?sum(?:\s+of\b)?|[Σ∑])(?:\\limits)?\s*(?:\(\s*([ijk])\s*=\s*1\s*\.\.\s*n\s*\)|_\{\s*([ijk])\s*=\s*1\s*\}\s*\^\s*(?:n|\{\s*n\s*\}))?\s*/i;
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const PART = String.raw`(?:P_?[12₁₂]|[CK])`;
const ROW = [
  new RegExp(String.raw`^(?:${PART}(?:\s+and\s+|[\s,]+))+(?:for|at|with|when)?\s*m\s*=\s*(\d{1,4})$`, "i"),
  /^P_?[12₁₂]\s*\(\s*(\d{1,4})\s*(?:,\s*n\s*)?\)$/,
  /^ledin(?:['’]?s)?\s+(?:table|polynomials|row)[\s,]+(?:for\s+)?(?:m\s*=\s*)?(\d{1,4})$/i,
];
export const sheets = () => load("assets/sheets.json");

/** "Sum of k^4 times Pell" with the sequence's symbol, and any other text as it is. */
async function withASymbol(text) {
  const [, weight, name] = /^(?:the )?sum of (k(?:\^\d+|[⁰¹²³⁴-⁹]+)?)(?: times | ?\* ?| )(?:the )?([\p{L}\d][\p{L}\d -]+)$/iu.exec(text) ?? [];
  const meant = name && (await meanings())(name);
  const sequence = meant?.isName && (await sheets()).sequences.find(({ id }) => meant.address === `sequences/${id}/`);
  return sequence ? `sum ${weight} ${sequence.symbol}(k)` : text;
}

/** The sequence, the page and m of a sum such as \sum_{k=1}^n k^9 F_k, or nothing. */
export async function tabulatedSum(typed) {
  const text = plainMinus(await withASymbol(typed.trim()))
    .replace(/^\$+\s*|\s*\$+$|\\(?:left|right|displaystyle)\b\s*/g, "")
    .replace(/\\cdot\b|\\times\b|[·⋅×]/g, "*")
    .replace(/[⁰¹²³⁴-⁹]+/g, (digits) => `^{${[...digits].map((digit) => RAISED.indexOf(digit)).join("")}}`);
  const head = text.length < 200 && SIGMA.exec(text);
  if (!head || (text.includes("\\") && /\^\d\d/.test(text))) return null;
  const k = head[1] ?? head[2] ?? /\b[ij]\b|(?<=_)[ij]/.exec(text)?.[0] ?? "k";
  for (const sequence of (await sheets())?.sequences ?? []) {
    const call = new RegExp(`(?<=^${k}?|[^A-Za-z]${k}?)(?:${sequence.names.join("|")})(?:_\\{([^{}]*)\\}|_(${k})(?![a-z+-])|\\(([^()]*)\\))`);
    const body = text.slice(head[0].length).replace(call, (_, ...index) => `#(${index[0] ?? index[1] ?? index[2]})`);
    let m = 0;
    const rest = body
      .replace(/\^\{(\d+|[a-z])\}/g, "^$1 ")
      .replace(new RegExp(`(?<=^|\\^${k}[\\s*]+)${k}(?:\\^(\\d{1,4}))?(?=[\\s*(#])[\\s*]*(?![\\s*/^])`), (_, power) => ((m = Number(power ?? 1)), ""));
    if (/\d[\s*]+\d|\*\s*[-+]|^\s*\*|\*\s*$/.test(rest) || /\*\s*\*/.test(body) || (k !== "k" && rest.includes("k"))) continue;
    const key = rest.replaceAll(k, "k").replace(/[\s*]/g, "");
    const sheet = Object.hasOwn(sequence.sheets, key) && sequence.sheets[key];
    if (sheet && (m < sheet.shown || (key === "#(k)" && m <= sheet.stored))) return { sequence, sheet, m, isPlain: key === "#(k)" };
  }
  return null;
}

/** The Ledin form of such a sum: its lines, its text, the way to its other texts, and the pages that hold it. */
export async function ledinForm({ sequence, sheet, m, isPlain }) {
  const { ledin } = await sheets();
  const isInTable = isPlain && m <= ledin.last && Object.values(ledin.constants).includes(sequence.id);
  const links = isInTable ? [{ address: `ledin/${m}/`, title: `Ledin's table, m = ${m}` }] : [];
  const named = (text, symbol) => text.replaceAll(`${symbol}(`, `${sequence.symbol}(`).replace(/^.*?\(k=/, "sum(k=");
  if (m < sheet.shown) {
    const textOf = async (language) => (await load(`${sheet.address}copy/${language}.json`))[m];
    const [lines, text] = await Promise.all([linesOnPage(sheet.address, m), textOf("text")]);
    links.push({ address: `${sheet.address}#m${m}`, title: `${sequence.name}, m = ${m}` });
    return { lines, text: named(text, sequence.shownAs), textOf, links };
  }
  const [form, dialects] = await Promise.all([storedForm(sequence, m), load("assets/dialects.json")]);
  const whole = formula({ a: ZERO, b: ZERO, m, x: ONE, h: 1, r: 0 }, form, [], []);
  links.push({ address: `${sheet.address}#data`, title: `${sequence.name}: data` });
  const lines = [element("p", { className: "math" }, ...typeset(whole, sequence.shownAs))];
  return { lines, text: named(exported(whole, dialects.text), "w"), links };
}

async function storedForm(sequence, m) {
  const rowFor = await storedRows(sequence.rows, m, m);
  const { P, constants } = rowFor(m);
  const order = sequence.recurrence[0].length;
  const plain = P[order] ?? []; // the polynomial of an added constant
  plain[0] = (plain[0] ?? ZERO).plus(constants[0]);
  return { P: P.slice(0, order), plain };
}

async function storedConstant(id, m) {
  const [row] = await rowsOf(sliceOf(id, "constants"), (one) => one.m === String(m) && one.r === "0");
  return row && parseRational(row.constant);
}

/** The answer to K(9), or to "P1 P2 for m = 8", or nothing. */
export async function partOfTheTable(typed) {
  const text = typed.trim().replace(/^what (?:is|are) |\s*\?$/gi, "");
  const constant = /^([CK])\s*\(\s*(\d{1,5})\s*\)$/.exec(text);
  const digits = constant?.[2] ?? ROW.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
  const { ledin, sequences } = (digits && (await sheets())) || {};
  if (!ledin) return null;
  const m = Number(digits);
  const link = m <= ledin.last ? { address: `ledin/${m}/`, title: `Ledin's table, m = ${m}` } : { address: "ledin/", title: "Ledin's table" };
  if (!constant) return m <= ledin.last ? { lines: await linesOnPage(link.address, m), links: [link], result: { pages: [link] } } : null;
  const id = ledin.constants[constant[1]];
  const value = id && !sequences.some(({ symbol }) => symbol === constant[1]) && (await storedConstant(id, m));
  return value ? valueAnswer(`${constant[1]}(${m})`, value, [link]) : null;
}

export function valueAnswer(name, value, links, shownName = [name]) {
  return { lines: [element("p", { className: "number" }, ...shownName, " = ", numeral(String(value).replace("-", "−")))], links, result: { read: name, result: String(value), pages: links } };
}
