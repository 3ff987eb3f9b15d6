// The calculator's formula as an expression, shaped as ledin/formulas/tree.py shapes it.
// A sum is an array of terms { negative, numerator, denominator, factors }. A factor is { kind, text, inner, exponent }.

import { abs, ONE, overCommonDenominator, Rational } from "../rational.js";

const letter = (text, power) => (power ? [{ kind: "letter", text, exponent: power > 1 ? `${power}` : "" }] : []);

function scaled(value, factors = []) {
  if (value.isZero) return [];
  const denominator = value.d === 1n ? "" : `${value.d}`;
  const omitted = abs(value.n) === 1n && factors.length && !denominator;
  return [{ negative: value.n < 0n, numerator: omitted ? "" : `${abs(value.n)}`, denominator, factors }];
}

function polynomial(coefficients, variable = "n") {
  return coefficients.flatMap((coefficient, j) => scaled(coefficient, letter(variable, j))).reverse();
}

function product(terms, before, after) {
  if (!terms.length || !(before.length + after.length)) return terms;
  const [first] = terms;
  if (terms.length === 1) {
    const numerator = first.numerator === "1" && !first.denominator ? "" : first.numerator;
    return [{ ...first, numerator, factors: [...before, ...first.factors, ...after] }];
  }
  const inner = terms.map((term) => ({ ...term, negative: term.negative !== first.negative }));
  const factors = [...before, { kind: "group", inner }, ...after];
  return [{ negative: first.negative, numerator: "", denominator: "", factors }];
}

function exponential(base, exponent) {
  if (base.n < 0n || base.d !== 1n) return [{ kind: "group", inner: scaled(base), exponent }];
  return base.equals(ONE) ? [] : [{ kind: "number", text: `${base}`, exponent }];
}

function call(variable, step, shift) {
  return [{ kind: "call", inner: polynomial([new Rational(shift), new Rational(step)], variable) }];
}

/** A cell of a table: the sum of each value times its letter, or else a polynomial in n. Several terms share one denominator. */
export function cell(values, letters) {
  const termsOf = (numbers) => (letters ? numbers.flatMap((value, i) => scaled(value, letter(letters[i], 1))) : polynomial(numbers));
  const [numerators, denominator] = overCommonDenominator(values);
  const terms = termsOf(numerators.map((numerator) => new Rational(numerator)));
  if (denominator === 1n || terms.length < 2) return termsOf(values);
  const [{ negative }] = terms;
  const inner = terms.map((term) => ({ ...term, negative: term.negative !== negative }));
  return [{ negative, numerator: "1", denominator: `${denominator}`, factors: [{ kind: "group", inner }] }];
}

/** The identity, and the matrices with which a program defines w. */
export function formula({ a, b, m, x, h, r }, { P, plain }, forward, backward) {
  const inner = P.flatMap((coefficients, i) => product(polynomial(coefficients), [], call("n", h, r + i)));
  const entries = (row) => row.map((entry) => scaled(entry));
  return {
    summand: scaled(ONE, [...letter("k", m), ...exponential(x, "k"), ...call("k", h, r)]),
    form: [...product(inner, exponential(x, "n"), []), ...polynomial(plain)],
    forward: forward.map(entries),
    backward: backward.map(entries),
    start: entries([a, b]),
  };
}
