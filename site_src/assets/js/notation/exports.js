// A formula in one of the dialects of ledin/formulas/dialects.toml, letter for letter as `ledin form` prints it.

const fill = (pattern, ...operands) => pattern.replace(/%s/g, () => operands.shift());

export function exported(formula, dialect, symbol = "w") {
  const mayBreak = (text) => dialect.longest_unbroken && text.length > dialect.longest_unbroken;

  function digits(text) {
    if (mayBreak(text)) return text.replace(/\d{10}(?=\d)/g, "$&\\allowbreak ");
    return dialect.longest_decimal && text.length > dialect.longest_decimal ? `0x${BigInt(text).toString(16)}` : text;
  }

  function factor({ kind, text, inner, exponent }) {
    if (inner) text = kind === "call" ? fill(dialect.call, symbol, sum(inner)) : fill((!exponent && dialect.open_group) || dialect.group, sum(inner));
    return exponent ? fill(dialect.power, text, exponent) : text;
  }

  function term({ numerator, denominator, factors }) {
    const isSlashed = denominator && (mayBreak(numerator) || mayBreak(denominator));
    const number = denominator ? fill(isSlashed ? "%s/%s" : dialect.fraction, digits(numerator), digits(denominator)) : digits(numerator);
    const joint = (next, i) => (next.kind === "number" || (isSlashed && !i) ? dialect.dot : dialect.times);
    return factors.reduce((text, next, i) => (text && text + joint(next, i)) + factor(next), number);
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
/** A program for the sums modulo a number, from their recurrence. */
export function modularProgram(formula, { rule, first, modulus }, dialect, textDialect) {
  const [about] = exported(formula, textDialect).split(" = ");
  const parts = { about, modulus, low: "0", start: fill(dialect.list, first.join(", ")), rule: fill(dialect.list, rule.join(", ")) };
  return dialect.modular_program.replace(/\$(\w+)/g, (_, name) => parts[name]);
}
