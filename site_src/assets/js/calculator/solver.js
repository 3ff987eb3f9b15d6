// The reading form of Σ k^m·e·B^k·u for a 2×2 matrix B: the method of ledin/sums/solver.py, in BigInt.

import { ONE, overCommonDenominator, Rational, ZERO } from "../rational.js";
import { add, determinant, dot, IDENTITY, inverse, product, rowTimes, scale, subtract, trace } from "./matrix.js";

function binomials(m) {
  const row = [1n];
  for (let j = 0; j < m; j++) row.push((row[j] * BigInt(m - j)) / BigInt(j + 1));
  return row;
}

/** Z projects onto the part of B = I + N that belongs to the eigenvalue 1. */
function projection(N) {
  if (!determinant(N).isZero) return scale(IDENTITY, ZERO);
  return trace(N).isZero ? IDENTITY : subtract(IDENTITY, scale(N, ONE.over(trace(N))));
}

/**
 * The rows c(0..m), from c(t)·N = [t=0]·e·B + Σ(j<t) binom(t,j)·(−1)^(t−j)·c(j).
 * With N^−1 = R/δ, c(t)·δ^t is whole but for the denominator of c(0), so no step needs a common divisor.
 */
function generatingRows(first, inverseOfN, m) {
  const [[r00, r01, r10, r11], delta] = overCommonDenominator(inverseOfN.flat());
  const [start, denominator] = overCommonDenominator(first);
  const scaled = [start];
  for (let t = 1; t <= m; t++) {
    const weights = binomials(t);
    const [s0, s1] = [0, 1].map((i) => -scaled.reduce((total, c, j) => c[i] * weights[j] - total * delta, 0n));
    scaled.push([s0 * r00 + s1 * r10, s0 * r01 + s1 * r11]);
  }
  return scaled.map((c, t) => c.map((entry) => new Rational(entry, denominator * delta ** BigInt(t))));
}

/** The coefficients of Σ(k=1..n) k^m, by Faulhaber's formula. */
function powerSum(m) {
  const bernoulli = [];
  for (let t = 0; t <= m; t++) {
    const weights = binomials(t + 1);
    const earlier = bernoulli.reduce((total, b, j) => total.plus(b.times(new Rational(weights[j]))), ZERO);
    bernoulli.push(ONE.minus(earlier.over(new Rational(t + 1))));
  }
  const weights = binomials(m + 1);
  return [ZERO, ...bernoulli.map((b, j) => b.times(new Rational(weights[j], m + 1))).reverse()];
}

/** The sum is P(n)·B^n·u + plain(n). Polynomials are their coefficients, from n^0 up. */
export function solve(B, u, m) {
  const N = subtract(B, IDENTITY);
  const Z = projection(N);
  const inverseOfN = product(subtract(IDENTITY, Z), inverse(add(N, Z)));
  const c = generatingRows(rowTimes(B[0], inverseOfN), inverseOfN, m);
  const P = [0, 1].map((i) => binomials(m).map((weight, j) => c[m - j][i].times(new Rational(weight))));
  const plain = [dot(c[m], u).negated()];
  // On Z, B^k = I + k·N.
  [Z[0], rowTimes(Z[0], N)].forEach((row, extra) => {
    const factor = dot(row, u);
    if (factor.isZero) return;
    powerSum(m + extra).forEach((coefficient, j) => (plain[j] = (plain[j] ?? ZERO).plus(coefficient.times(factor))));
  });
  return { P, plain, isDegenerate: determinant(N).isZero };
}

/** A function that gives the polynomial's value at a BigInt. */
export function evaluator(coefficients) {
  const [numerators, denominator] = overCommonDenominator(coefficients);
  return (n) => new Rational(numerators.reduceRight((total, c) => total * n + c, 0n), denominator);
}
