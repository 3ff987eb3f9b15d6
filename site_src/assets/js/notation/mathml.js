// A formula as MathML that wraps, with one <math> for each term, as ledin/notation/mathml.py writes it.

const LONG = 20;
const BREAK = Symbol("a line may break here");

function node(tag, children, attributes = {}) {
  const made = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...[children].flat().filter((child) => child !== BREAK));
  return made;
}

const number = (digits) => node("mn", digits, digits.length > LONG ? { class: "long" } : {});
const operator = (text, form) => node("mo", text, { form });
const bracketed = (terms) => [node("mo", "(", { stretchy: "false" }), ...sum(terms), node("mo", ")", { stretchy: "false" })];

function factor({ kind, text, inner, exponent }) {
  if (kind === "call") return [node("mrow", [node("mi", "w"), ...bracketed(inner)])];
  const base = kind === "group" ? bracketed(inner) : [kind === "number" ? number(text) : node("mi", text)];
  if (!exponent) return base;
  return [node("msup", [inner ? node("mrow", base) : base[0], node(/\d/.test(exponent) ? "mn" : "mi", exponent)])];
}

function term({ numerator, denominator, factors }) {
  const nodes = numerator ? [number(numerator)] : [];
  if (denominator) nodes[0] = node("mfrac", [nodes[0], number(denominator)]);
  for (const next of factors) {
    if (nodes.length && next.kind === "number") nodes.push(node("mo", "⋅"));
    if (nodes.length && next.kind === "call") nodes.push(BREAK);
    nodes.push(...factor(next));
  }
  return nodes;
}

function sum(terms) {
  if (!terms.length) return [number("0")];
  return terms.flatMap((one, i) => {
    if (i) return [BREAK, operator(one.negative ? "−" : "+", "infix"), ...term(one)];
    return one.negative ? [operator("−", "prefix"), ...term(one)] : term(one);
  });
}

export function typeset({ summand, form }) {
  const limit = node("mrow", [node("mi", "k"), node("mo", "="), number("1")]);
  const sigma = node("munderover", [node("mo", "∑", { movablelimits: "false" }), limit, node("mi", "n")]);
  const line = document.createDocumentFragment();
  for (const next of [BREAK, sigma, ...sum(summand), BREAK, operator("=", "infix"), ...sum(form)]) {
    if (next === BREAK) line.append(node("math", []));
    else line.lastChild.append(next);
  }
  return line;
}
