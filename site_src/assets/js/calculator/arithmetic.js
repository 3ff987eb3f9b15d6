// A field of the calculator: numbers with + - * / ^ and brackets, as in 10^9+7.

import { abs, ONE, parseRational, plainMinus } from "../rational.js";

const WORKING_DIGITS = 1200;

/** The exact value; null for anything else. Throws a RangeError for a power that is far too long. */
export function parseArithmetic(text) {
  const tokens = plainMinus(text).match(/[\d.]+(?:e[+-]?\d+)?|\*\*|\S/gi) ?? [];
  const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
  const refuse = () => {
    throw new SyntaxError(text);
  };
  const inverse = (value) => (value.isZero ? refuse() : ONE.over(value));

  function sum() {
    let value = product();
    while (["+", "-"].includes(tokens[0])) value = value.plus(product());
    return value;
  }

  function product() {
    let value = signed();
    for (let sign; (sign = take("*", "×", "/")); ) value = value.times(sign === "/" ? inverse(signed()) : signed());
    return value;
  }

  function signed() {
    const sign = take("+", "-");
    const isGroup = take("(");
    let value = isGroup ? sum() : (parseRational(tokens.shift() ?? "") ?? refuse());
    if (isGroup && !take(")")) refuse();
    if (take("^", "**")) {
      const { n, d } = signed();
      if (d !== 1n) refuse();
      if (`${value}`.length * Number(abs(n)) > WORKING_DIGITS) throw new RangeError(text);
      value = (n < 0n ? inverse(value) : value).to(abs(n));
    }
    return sign === "-" ? value.negated() : value;
  }

  try {
    const value = sum();
    return tokens.length ? null : value;
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}
