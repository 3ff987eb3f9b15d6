// The value of a sum at n, exact or modulo a number, in about log n steps.
// As in ledin/sums/evaluate.py it uses the summand's own recurrence, which is whole when the summand is.

import { abs, gcd, ONE, overCommonDenominator, Rational, ZERO } from "../rational.js";
import { companion, determinant, dot, trace } from "./matrix.js";
import { FieldError } from "./query.js";
import { evaluator, solve } from "./solver.js";

const MOST_DIGITS = 100_000;
const MOST_DIGITS_OF_A_FRACTION = 20_000; // lowest terms take time that grows as the square

const bits = (a) => abs(a).toString(16).length * 4;
const residue = (a, modulus) => ((a % modulus) + modulus) % modulus;
const noResidue = () => new FieldError("mod", "This sum has denominators that share a factor with the modulus.");

/** p and q with g(k+2) = p·g(k+1) − q·g(k). A geometric g gets its ratio as a double root. */
function ownRecurrence(B, [g0, g1]) {
  const [p, q] = [trace(B), determinant(B)];
  const g2 = p.times(g1).minus(q.times(g0));
  if (!g0.times(g2).equals(g1.times(g1))) return [p, q];
  const ratio = g0.isZero ? ONE : g1.over(g0);
  return [ratio.plus(ratio), ratio.times(ratio)];
}

/** [r0, r1] with z^n = r0 + r1·z modulo z² − pz + q. `after` sees each step, and may reduce or refuse it. */
function powerOfZ(n, p, q, after) {
  let [r0, r1, reached] = [1n, 0n, 0n];
  for (const bit of n.toString(2)) {
    [r0, r1] = [r0 * r0 - q * r1 * r1, 2n * r0 * r1 + p * r1 * r1];
    if (bit === "1") [r0, r1] = [-q * r1, r0 + p * r1];
    reached = 2n * reached + BigInt(bit);
    [r0, r1] = after([r0, r1], reached);
  }
  return [r0, r1];
}

function exactValue([w0, w1, w2], denominator, p, q, n) {
  const [[wholeP, wholeQ], scale] = overCommonDenominator([p, q]); // scale·z is a root of a whole recurrence
  const limit = scale === 1n ? MOST_DIGITS : MOST_DIGITS_OF_A_FRACTION;
  const [r0, r1] = powerOfZ(n, wholeP, wholeQ * scale, (pair, reached) => {
    const size = Math.max(...pair.map(bits), Number(reached) * Math.log2(Number(scale)));
    if (size > 4096 && 0.301 * size * (Number(n) / Number(reached)) > limit) {
      throw new FieldError("n", `The value is past the limit of ${limit.toLocaleString("en")} digits. Give a modulus.`);
    }
    return pair;
  });
  const scaleToN = scale === 1n ? 1n : scale ** n;
  return new Rational(w0 * r0 + w1 * r1 * scale + w2 * scaleToN, denominator * scaleToN);
}

function inverseModulo(a, modulus) {
  let [r, nextR, s, nextS] = [residue(a, modulus), modulus, 1n, 0n];
  while (nextR) [r, nextR, s, nextS] = [nextR, r % nextR, nextS, s - (r / nextR) * nextS];
  if (r !== 1n) throw noResidue();
  return s;
}

/** Works modulo more, by the part of the denominator that the modulus shares, and divides at the end. */
function modularValue([w0, w1, w2], denominator, p, q, n, modulus) {
  let rest = denominator;
  for (let common = gcd(rest, modulus); common > 1n; common = gcd(rest, common * common)) rest /= common;
  const shared = denominator / rest;
  const wide = modulus * shared;
  const [wholeP, wholeQ] = [p, q].map((value) => value.n * inverseModulo(value.d, wide));
  const [r0, r1] = powerOfZ(n, wholeP, wholeQ, (pair) => pair.map((entry) => entry % wide));
  const total = residue((w0 * r0 + w1 * r1 + w2) * inverseModulo(rest, wide), wide);
  if (total % shared) throw noResidue();
  return new Rational(total / shared);
}

/**
 * The sums modulo a number as a recurrence, for a copied program: its `rule` and its `first` terms from n = 0.
 * Its polynomial is (z − 1)(z² − pz + q)^(m+1). It is null if the summand itself has no residues.
 */
export function modularRecurrence(B, u, m, modulus) {
  const g = [u[0], dot(B[0], u)];
  const numbers = [...ownRecurrence(B, g), ...g];
  if (numbers.some(({ d }) => gcd(d, modulus) !== 1n)) return null;
  const [p, q, ...terms] = numbers.map(({ n, d }) => residue(n * inverseModulo(d, modulus), modulus));
  let falling = [1n, -1n];
  for (let i = 0; i <= m; i++) {
    const at = (j) => falling[j] ?? 0n;
    falling = [...falling, 0n, 0n].map((_, j) => (at(j) - p * at(j - 1) + q * at(j - 2)) % modulus);
  }
  const rule = falling.slice(1).map((c) => residue(-c, modulus));
  const first = [0n];
  for (let k = 1; k < rule.length; k++) {
    first.push(residue(first.at(-1) + BigInt(k) ** BigInt(m) * terms[k], modulus));
    terms.push((p * terms.at(-1) - q * terms.at(-2)) % modulus);
  }
  return { rule: rule.map(String), first: first.map(String), modulus: `${modulus}` };
}

export function valueAt(B, u, m, n, modulus) {
  const g = [u[0], dot(B[0], u)];
  const [p, q] = ownRecurrence(B, g);
  const { P, plain } = solve(companion(p, q), g, m);
  const row = P.map((coefficients) => evaluator(coefficients)(n));
  const next = [g[1], p.times(g[1]).minus(q.times(g[0]))];
  const weights = overCommonDenominator([dot(row, g), dot(row, next), evaluator(plain)(n)]);
  if (g.every((term) => term.isZero)) return ZERO;
  return modulus === null ? exactValue(...weights, p, q, n) : modularValue(...weights, p, q, n, modulus);
}
