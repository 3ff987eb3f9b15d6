// 2×2 matrices of rationals, as arrays of rows.

import { ONE, ZERO } from "../rational.js";

export const IDENTITY = [[ONE, ZERO], [ZERO, ONE]];

export const dot = (row, column) => row[0].times(column[0]).plus(row[1].times(column[1]));
export const rowTimes = (row, A) => [0, 1].map((j) => dot(row, [A[0][j], A[1][j]]));
export const product = (A, B) => A.map((row) => rowTimes(row, B));
export const scale = (A, factor) => A.map((row) => row.map((entry) => entry.times(factor)));
export const add = (A, B) => A.map((row, i) => row.map((entry, j) => entry.plus(B[i][j])));
export const subtract = (A, B) => add(A, scale(B, ONE.negated()));
export const trace = (A) => A[0][0].plus(A[1][1]);
export const determinant = (A) => A[0][0].times(A[1][1]).minus(A[0][1].times(A[1][0]));
export const inverse = (A) => scale(subtract(scale(IDENTITY, trace(A)), A), ONE.over(determinant(A)));

/** For w(j) = p·w(j−1) − q·w(j−2). */
export const companion = (p, q) => [[ZERO, ONE], [q.negated(), p]];

export function power(A, exponent) {
  const base = exponent < 0 ? inverse(A) : A;
  let result = IDENTITY;
  for (const bit of Math.abs(exponent).toString(2)) {
    result = product(result, result);
    if (bit === "1") result = product(result, base);
  }
  return result;
}
