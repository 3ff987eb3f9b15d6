// A formula in one of the dialects of ledin/language/printing/dialects.toml, letter for letter as `ledin form` prints it.

const fill = (pattern, ...operands) => pattern.replace(/%s/g, () => operands.shift());

export function exported(formula, dialect) {
  function digits(text) {
    return dialect.longest_decimal && text.length > dialect.longest_decimal ? `0x${BigInt(text).toString(16)}` : text;
  }

  function factor({ kind, text, inner, exponent }) {
    if (inner) text = kind === "call" ? fill(dialect.call, "w", sum(inner)) : fill(dialect.group, sum(inner));
    return exponent ? fill(dialect.power, text, exponent) : text;
  }

  function term({ numerator, denominator, factors }) {
    const number = denominator ? fill(dialect.fraction, digits(numerator), digits(denominator)) : digits(numerator);
    const joint = (next) => (next.kind === "number" ? dialect.dot : dialect.times);
    return factors.reduce((text, next) => (text && text + joint(next)) + factor(next), number);
  }

  function sum(terms) {
    const run = dialect.longest_sum;
    if (run && terms.length > run) {
      return terms.flatMap((_, i) => (i % run ? [] : `(${sum(terms.slice(i, i + run))})`)).join(" + ");
    }
    if (!terms.length) return "0";
    const text = terms.map((one) => (one.negative ? " - " : " + ") + term(one)).join("");
    return (terms[0].negative ? "-" : "") + text.slice(3);
  }

  const listed = (pattern, entries) => fill(pattern, entries.map(sum).join(", "));
  const matrix = (rows) => fill(dialect.matrix, rows.map((row) => listed(dialect.row, row)).join(dialect.between_rows));
  const parts = {
    setting: "",
    summand: sum(formula.summand),
    form: sum(formula.form),
    forward: matrix(formula.forward),
    backward: matrix(formula.backward),
    start: listed(dialect.list, formula.start),
  };
  return dialect.program.replace(/\$\{(\w+)\}|\$(\w+)/g, (_, braced, bare) => parts[braced ?? bare]);
}
