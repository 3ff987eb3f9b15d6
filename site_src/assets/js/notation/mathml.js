// A formula as MathML that wraps between terms, as ledin/formulas/mathml.py writes it.

import { element, numeral } from "../dom.js";

const LONG = 20;
const WIDE = 24;
const BREAK = Symbol("a line may break here");
const TIGHT = { lspace: "0", rspace: "0" };

function node(tag, children, attributes = {}) {
  const made = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...[children].flat());
  return made;
}

const number = (digits) => node("mn", digits.length > LONG ? numeral(digits) : digits);
const operator = (text, form) => node("mo", text, { form });
const hasFraction = (terms = []) => terms.some((t) => t.denominator || t.factors.some((f) => hasFraction(f.inner)));
const bracket = (text, terms) => node("mo", text, hasFraction(terms) ? { minsize: "2em", maxsize: "2em" } : { stretchy: "false" });
const digitsOf = ({ numerator, denominator }) => Math.max(numerator.length, denominator.length);

/** Where a line may break, a long number is plain text, which runs on from line to line. */
function signedCoefficient(term, isFirst, mayBreak = false) {
  const { negative, numerator, denominator, factors } = term;
  const sign = isFirst ? (negative ? [operator("−", "prefix")] : []) : [operator(negative ? "−" : "+", "infix")];
  if (mayBreak && digitsOf(term) > LONG) {
    const running = (digits) => (digits.length > LONG ? element("span", { className: "long" }, digits) : number(digits));
    return [...sign, running(numerator), ...(denominator ? [BREAK, node("mo", "/"), running(denominator), ...(factors.length ? [BREAK, operator("×", "infix")] : [])] : [])];
  }
  if (denominator) return [...sign, node("mfrac", [number(numerator), number(denominator)])];
  return numerator ? [...sign, number(numerator)] : sign;
}

/** A short sum that is never broken, such as an index or a weight. */
const inline = (terms) => (terms.length ? terms.flatMap((term, i) => [...signedCoefficient(term, !i), ...factorNodes(term, term.factors)]) : [number("0")]);

function subscripted(index) {
  const row = node("mrow", inline(index));
  for (const sign of row.querySelectorAll("mo")) sign.replaceWith(node("mo", sign.textContent, TIGHT));
  return node("msub", [node("mi", "w", { class: "sequence" }), row]);
}

/** `previous` holds the number that stands just before them. */
function factorNodes(previous, factors) {
  const crowded = digitsOf(previous) <= LONG && digitsOf(previous) + "nnwn1".length > WIDE;
  return factors.flatMap(({ kind, text, inner, exponent }, i) => {
    if (kind === "call") return [...(crowded ? [BREAK, operator("×", "infix")] : []), subscripted(inner)];
    const base = inner ? node("mrow", [bracket("(", inner), ...inline(inner), bracket(")", inner)]) : kind === "number" ? number(text) : node("mi", text);
    const dot = kind === "number" && (i || (previous.numerator && !(previous.denominator && digitsOf(previous) > LONG))) ? [node("mo", "⋅")] : [];
    return [...dot, exponent ? node("msup", [base, node(/\d/.test(exponent) ? "mn" : "mi", exponent)]) : base];
  });
}

/** A piece with a long number moves to the next line whole. A bracket after that number is text, so it starts no line. */
function mathElements(nodes) {
  const pieces = [[]];
  for (const next of nodes) {
    const last = pieces.at(-1).at(-1);
    if (next === BREAK) pieces.push([]);
    else if (next.localName === "span") pieces.at(-1).push(next);
    else if (last?.localName === "math") last.append(next);
    else pieces.at(-1).push(last && next.textContent === ")" ? element("span", {}, ")") : node("math", next));
  }
  return pieces.map((parts) => (parts.some((part) => part.localName === "span") ? element("span", { className: "whole" }, ...parts) : parts[0]));
}

function run(terms, lead, tail) {
  if (!terms.length) return mathElements([...lead, number("0"), ...tail]);
  return terms.flatMap((term, i) => {
    const opening = [...(i ? [] : lead), ...signedCoefficient(term, !i, true)];
    const closing = i === terms.length - 1 ? tail : [];
    const place = term.factors.findIndex(({ kind, exponent }) => kind === "group" && !exponent);
    if (place < 0) return mathElements([...opening, ...factorNodes(term, term.factors), ...closing]);
    const { inner } = term.factors[place];
    const before = [...opening, ...factorNodes(term, term.factors.slice(0, place)), bracket("(", inner)];
    const after = [bracket(")", inner), ...factorNodes(inner.at(-1), term.factors.slice(place + 1)), ...closing];
    return element("span", {}, ...run(inner, before, after));
  });
}

export function typeset({ summand, form }, symbol = "w") {
  const limit = node("mrow", [node("mi", "k"), node("mo", "=", TIGHT), number("1")]);
  const sigma = node("munderover", [node("mo", "∑"), limit, node("mi", "n")]);
  const line = element("p", {}, ...run(summand, [sigma], []), ...run(form, [operator("=", "infix")], []));
  for (const name of line.querySelectorAll(".sequence")) {
    name.replaceWith(node("mi", symbol, symbol.length > 1 ? { class: "name" } : {}));
  }
  return breakable(line);
}

export const typesetCell = (terms) => breakable(element("p", {}, ...run(terms, [], [])));

function breakable(line) {
  for (const piece of line.querySelectorAll(":not(.whole, mn) > :is(math, span)")) piece.after(" "); // Firefox breaks only there
  return [...line.childNodes];
}
