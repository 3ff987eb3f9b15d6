// The options of `ledin table`: in the address, in the form, for the package, and as a command.

const SINGLE = ["m", "weight", "step", "shift", "power", "terms", "scale", "recurrence", "initial", "constant", "symbol", "layout", "format", "label"];
const FLAGS = ["convolution", "coefficients", "standalone", "tabular"];
// Each with what stands between two of them in its field.
const SEVERAL = { sequences: /,(?![^()]*\))/, pq: ";", horadam: ";", column: "," };
const KEYS = [...Object.keys(SEVERAL), ...SINGLE, ...FLAGS];
const TRUTH = { "": true, 1: true, true: true, on: true, yes: true, 0: false, false: false, off: false, no: false };
const TRACKING = /^(utm_|fbclid$|gclid$)/;

const itemsOf = (key, text) => text.split(SEVERAL[key]).map((item) => item.trim()).filter(Boolean);

/** In an address that a person typed, the + of pq=1+i,-1 is a plus. A program writes that as %2B, and a space as +. */
function pairsIn(search) {
  const isEncoded = /%2[BC]/i.test(search);
  const pairs = search.replace(/^\?/, "").split("&").map((pair) => (isEncoded || pair.startsWith("sequences=") ? pair : pair.replaceAll("+", "%2B")));
  return new URLSearchParams(pairs.join("&"));
}

/** Gives the options, and a message if the address has anything else. */
export function fromAddress(search) {
  const options = {};
  let problem = "";
  for (const [key, text] of pairsIn(search)) {
    if (!KEYS.includes(key)) {
      if (!TRACKING.test(key)) problem = `This page has no option “${key}”. Its options are ${KEYS.join(", ")}.`;
    } else if (key in SEVERAL) {
      options[key] = [...(options[key] ?? []), ...itemsOf(key, text)];
    } else if (!FLAGS.includes(key)) {
      if (key in options) problem = `The option ${key} is given twice. For several values, list them with commas.`;
      if (text.trim()) options[key] = text.trim();
    } else if (!Object.hasOwn(TRUTH, text.toLowerCase())) {
      problem = `The option ${key} is 1 or 0.`;
    } else if (TRUTH[text.toLowerCase()]) {
      options[key] = true;
    }
  }
  return { options, problem };
}

export function toAddress(options) {
  const { sequences, ...others } = options;
  const pairs = Object.entries(others).flatMap(([key, value]) => [value].flat().map((one) => [key, one === true ? "1" : one]));
  if (sequences?.length) pairs.unshift(["sequences", sequences.join(",")]);
  const encoded = (text) => encodeURIComponent(text).replaceAll("%2C", ",").replaceAll("%2F", "/");
  return `?${pairs.map(([key, text]) => `${key}=${encoded(text)}`).join("&")}`;
}

export function fromForm({ elements }) {
  const options = {};
  for (const key of KEYS) {
    const { checked, value } = elements[key];
    if (FLAGS.includes(key)) {
      if (checked) options[key] = true;
    } else if (value.trim()) {
      options[key] = key in SEVERAL ? itemsOf(key, value) : value.trim();
    }
  }
  return options;
}

export function fillForm({ elements }, options) {
  for (const key of KEYS) {
    const field = elements[key];
    if (FLAGS.includes(key)) field.checked = key in options;
    else field.value = [options[key] ?? []].flat().join(SEVERAL[key] === ";" ? "; " : ", ");
    if (key in options) field.closest("details")?.setAttribute("open", "");
  }
}

export function forThePackage({ column, ...options }) {
  return column?.length ? { ...options, columns: column } : options;
}

/** A word that a POSIX shell takes as it is. */
const quoted = (word) => (/^[\w.,/+=:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export function asCommand({ sequences = [], ...options }) {
  const words = Object.entries(options).flatMap(([key, value]) => {
    const flag = key === "m" ? "-m" : `--${key}`;
    return value === true ? [flag] : [value].flat().flatMap((one) => [flag, quoted(one)]);
  });
  const names = sequences.map(quoted);
  const looksLikeAnOption = sequences.some((name) => name.startsWith("-"));
  return ["ledin", "table", ...(looksLikeAnOption ? [...words, "--", ...names] : [...names, ...words])].join(" ");
}
