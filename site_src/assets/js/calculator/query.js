// Reads and checks the calculator's fields. Each problem belongs to one field.

import { abs, overCommonDenominator } from "../rational.js";
import { parseArithmetic } from "./arithmetic.js";

const PARAMETER_DIGITS = 30;
const COUNT_DIGITS = 100;
const COEFFICIENT_DIGITS = 6000;
const RANGES = { m: [0, 200], h: [-100, 100], r: [-1000, 1000] };

export class FieldError extends Error {
  constructor(field, message) {
    super(message);
    this.field = field;
  }
}

function readNumber(field, text, digits, advice) {
  const tooLong = new FieldError(field, `The limit is ${digits} digits.`);
  if (text.length > 3 * digits) throw tooLong;
  let value;
  try {
    value = parseArithmetic(text);
  } catch {
    throw tooLong;
  }
  if (!value) throw new FieldError(field, advice);
  if (abs(value.n) >= 10n ** BigInt(digits) || value.d >= 10n ** BigInt(digits)) throw tooLong;
  return value;
}

function readField(field, text) {
  if ("abpqx".includes(field)) {
    const value = readNumber(field, text, PARAMETER_DIGITS, "Type a number, like 3 or 2/3.");
    if (value.isZero && "qx".includes(field)) throw new FieldError(field, `${field} must not be 0.`);
    return value;
  }
  if (!(field in RANGES) && !text.trim()) return null;
  const { n, d } = readNumber(field, text, COUNT_DIGITS, "Type a whole number.");
  const [low, high] = RANGES[field] ?? [field === "n" ? 0 : 1, Infinity];
  if (d !== 1n || n < low || n > high) {
    throw new FieldError(field, `Type a whole number from ${low}${high < Infinity ? ` to ${high}` : " up"}.`);
  }
  return field in RANGES ? Number(n) : n;
}

/** A rough length of the longest coefficient, known before any long work. */
function coefficientDigits({ p, q, x, m, h, r }) {
  const height = (...values) => {
    const [numerators, denominator] = overCommonDenominator(values);
    return Math.log10(Number(numerators.reduce((total, n) => total + abs(n), 0n) * denominator));
  };
  const moved = (j) => Math.abs(j) * (height(p, q) + (j < 0 ? height(q) : 0));
  return (m + 1) * (Math.log10(m + 2) + 2 * (moved(h) + height(x))) + moved(r);
}

/** From the text of each field to `{ query, problems }`. */
export function readQuery(texts) {
  const [query, problems] = [{}, {}];
  for (const [field, text] of Object.entries(texts)) {
    try {
      query[field] = readField(field, text);
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      problems[field] = error.message;
    }
  }
  if (!Object.keys(problems).length) {
    if (query.mod !== null && query.n === null) problems.n = "A modulus needs an n.";
    const culprit = coefficientDigits({ ...query, r: 0 }) > COEFFICIENT_DIGITS ? "m" : "r";
    if (coefficientDigits(query) > COEFFICIENT_DIGITS) {
      problems[culprit] = `The numbers would pass the limit of ${COEFFICIENT_DIGITS} digits. Lower m, h or r.`;
    }
  }
  return { query, problems };
}
