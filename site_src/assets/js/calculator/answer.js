// The whole answer to one query, as plain data: the formula, its check against direct summation, and a value.

import { formula } from "../notation/expression.js";
import { Rational, ZERO } from "../rational.js";
import { companion, dot, inverse, power, scale } from "./matrix.js";
import { FieldError, readQuery } from "./query.js";
import { evaluator, solve } from "./solver.js";
import { modularRecurrence, valueAt } from "./value.js";

const CHECKED_UP_TO = 6;

/** w(j), step by step from a and b and without any matrix. */
function terms({ a, b, p, q }) {
  const forward = [a, b];
  const backward = [b, a];
  return (j) => {
    while (forward.length <= j) forward.push(p.times(forward.at(-1)).minus(q.times(forward.at(-2))));
    while (backward.length <= 1 - j) backward.push(p.times(backward.at(-1)).minus(backward.at(-2)).over(q));
    return j >= 0 ? forward[j] : backward[1 - j];
  };
}

/** Rows of n, the formula's value and the direct sum. */
function check(query, { P, plain }) {
  const { m, x, h, r } = query;
  const [w, polynomials, rest] = [terms(query), P.map(evaluator), evaluator(plain)];
  const rows = [];
  for (let n = 0, direct = ZERO; n <= CHECKED_UP_TO; n++) {
    const state = [w(h * n + r), w(h * n + r + 1)];
    if (n) direct = direct.plus(new Rational(n).to(m).times(x.to(n)).times(state[0]));
    const row = polynomials.map((polynomial) => polynomial(BigInt(n)));
    rows.push([n, x.to(n).times(dot(row, state)).plus(rest(BigInt(n))), direct].map(String));
  }
  return rows;
}

/** From the text of each field. When only n or the modulus has a problem, the formula is still given. */
export function answer(texts) {
  const { query, problems } = readQuery(texts);
  if (Object.keys(problems).length) return { problems };
  const { a, b, p, q, x, m, h, r, n, mod } = query;
  const A = companion(p, q);
  const B = scale(power(A, h), x);
  const u = power(A, r).map((row) => dot(row, [a, b]));
  const form = solve(B, u, m);
  const result = { problems, formula: formula(query, form, A, inverse(A)), isDegenerate: form.isDegenerate, sums: check(query, form) };
  if (mod) result.modular = modularRecurrence(B, u, m, mod);
  try {
    if (n !== null) result.value = { n: `${n}`, modulus: `${mod ?? ""}`, text: `${valueAt(B, u, m, n, mod)}` };
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    problems[error.field] = error.message;
  }
  return result;
}
