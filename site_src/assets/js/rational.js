// Exact rationals on BigInt, always in lowest terms with a positive denominator.

export const abs = (a) => (a < 0n ? -a : a);

export function gcd(a, b) {
  [a, b] = [abs(a), abs(b)];
  while (b) [a, b] = [b, a % b];
  return a;
}

export class Rational {
  constructor(numerator, denominator = 1n) {
    const [n, d] = [BigInt(numerator), BigInt(denominator)];
    const common = d === 1n ? 1n : gcd(n, d) * (d < 0n ? -1n : 1n);
    this.n = n / common;
    this.d = d / common;
  }

  get isZero() {
    return this.n === 0n;
  }

  plus(other) {
    const common = gcd(this.d, other.d);
    return new Rational(this.n * (other.d / common) + other.n * (this.d / common), (this.d / common) * other.d);
  }

  minus(other) {
    return this.plus(other.negated());
  }

  times(other) {
    const [first, second] = [gcd(this.n, other.d), gcd(other.n, this.d)];
    return inLowestTerms((this.n / first) * (other.n / second), (this.d / second) * (other.d / first));
  }

  over(other) {
    return this.times(new Rational(other.d, other.n));
  }

  negated() {
    return inLowestTerms(-this.n, this.d);
  }

  /** To a power of 0 or more. */
  to(exponent) {
    return inLowestTerms(this.n ** BigInt(exponent), this.d ** BigInt(exponent));
  }

  equals(other) {
    return this.n === other.n && this.d === other.d;
  }

  toString() {
    return this.d === 1n ? `${this.n}` : `${this.n}/${this.d}`;
  }
}

function inLowestTerms(n, d) {
  return Object.assign(new Rational(n), { d });
}

export const ZERO = new Rational(0);
export const ONE = new Rational(1);

/** The least common denominator, and the numerators over it. */
export function overCommonDenominator(values) {
  const denominator = values.reduce((d, value) => (d / gcd(d, value.d)) * value.d, 1n);
  return [values.map((value) => value.n * (denominator / value.d)), denominator];
}

export const plainMinus = (text) => text.replace(/[\u2212\u2010-\u2014]/g, "-");

/** An integer, a fraction or a decimal, read exactly as it is typed; null for anything else. */
export function parseRational(text) {
  const pattern = /^([+-]?)\s*(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?(?:\s*\/\s*(\d+))?$/i;
  const [, sign, whole, decimals = "", exponent = 0, divisor = 1] = pattern.exec(plainMinus(text).trim()) ?? [];
  if (sign === undefined || whole + decimals === "" || BigInt(divisor) === 0n) return null;
  const shift = Number(exponent) - decimals.length;
  const scale = 10n ** BigInt(Math.abs(shift));
  const digits = BigInt(sign + whole + decimals);
  return shift < 0 ? new Rational(digits, scale * BigInt(divisor)) : new Rational(digits * scale, divisor);
}
