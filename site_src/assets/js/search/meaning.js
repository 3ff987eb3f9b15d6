// Which page plain words mean: the sequence and the kind of sum that together explain most of them, in any order.

import { load } from "../dom.js";

let interpret;

const FILLERS = new Set(
  `a an and are at by closed compute find first for form forms formula formulas how in index indexed indexes indices
  integers is n number numbered numbers of position positions s sequence subscript subscripts sum summation sums term terms
  the their to total up what with every all partial`.split(/\s+/),
);
const SAME = {
  square: "squares squared squaring",
  cube: "cubes cubed cubic",
  alternating: "alternate alternated alternately signed sign signs",
  third: "3rd 3k",
  even: "2k",
  weight: "weights weighted",
  products: "product multiplied times",
  neighbouring: "neighboring neighbours neighbors adjacent consecutive successive",
  convolutions: "convolution convolved",
  identities: "identity",
  coefficients: "coefficient",
  shifted: "shift",
  periods: "period cycle",
  laws: "law rule theorem",
  bounds: "bound",
  limits: "limit",
  reciprocals: "reciprocal",
  facts: "fact",
};
const STEMS = new Map(Object.entries(SAME).flatMap(([stem, forms]) => forms.split(" ").map((form) => [form, stem])));
// Without a name, these may be said of the natural numbers, as in "the sum of the first n squares".
const OF_ANY_NUMBERS = new Set(["square", "cube", "even", "odd", "alternating", "third"]);
const SHORTEST_MENDED = 4; // letters in a word that may have one of them wrong

const plain = (text) => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/[−–]/g, "-");
const asOneWord = (name) =>
  plain(name).replace(/([=,(])\s*-/g, "$1 minus ").replaceAll("+", " plus ").match(/[\p{L}\p{N}]+/gu)?.join(" ");

/** U(1,−1) and 1/2 are one word each. */
function wordsOf(text) {
  const bare = plain(text).replace(/\bd['’ ]?(?=ocagne)/, "").replace(/(?<=\([^()]*)\s+/g, "");
  const words = bare.match(/\b[a-z]\([-\d,]+\)|\d+\/\d+|[\p{L}\p{N}]+/gu) ?? [];
  return words.filter((word) => !FILLERS.has(word)).map((word) => STEMS.get(word) ?? word);
}

/** Whether one letter is wrong, missing or too many, or two have changed places. */
function isNear(a, b) {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const [x, y] = [a.slice(i), b.slice(i)];
  return x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1) || x[1] + x[0] + x.slice(2) === y;
}

/**
 * Gives a function from a query to its page's address, title and tag, or null. `isWhole` says that every word fits,
 * `isName` that the query is one of the page's names, and `isGuess` that a word was mended or a sequence supplied.
 */
export const meanings = async () => (interpret ??= interpreter(await load("assets/meanings.json")));

function interpreter({ targets, names, sequences }) {
  const meant = (i, how) => ({ address: targets[i][0], title: targets[i][1], tag: targets[i][2], ...how });
  const exact = new Map(names.map(([name, tag]) => [asOneWord(name), tag]).reverse());
  const listed = sequences.map((sequence) => ({
    names: sequence.names.map(wordsOf),
    kinds: sequence.kinds.map(([words, tag]) => ({ words: wordsOf(words), tag })),
  }));
  const known = new Set(listed.flatMap(({ names, kinds }) => [...names.flat(), ...kinds.flatMap(({ words }) => words)]));
  const mendable = [...known, ...STEMS.keys()].filter((word) => word.length >= SHORTEST_MENDED && !/\d/.test(word));
  const readings = (word) =>
    known.has(word) ? [word] : mendable.filter((other) => isNear(word, other)).map((near) => STEMS.get(near) ?? near);

  return (query) => {
    if (exact.has(asOneWord(query))) return meant(exact.get(asOneWord(query)), { isWhole: true, isName: true });
    const given = wordsOf(query.slice(0, 300));
    const typed = given.map(readings);
    const isSchoolSum = given.every((word) => OF_ANY_NUMBERS.has(word));
    const isGuess = isSchoolSum || !given.every((word) => known.has(word));
    const isTyped = (word) => typed.some((options) => options.includes(word));
    let [best, bestScore] = [null, 0.5];
    for (const { names, kinds } of listed) {
      for (const name of [...names.filter((words) => words.length && words.every(isTyped)), []]) {
        for (const { words, tag } of kinds) {
          const explained = typed.filter((options) => options.some((w) => name.includes(w) || words.includes(w))).length;
          const score = explained - 0.01 * words.filter((word) => !isTyped(word)).length;
          if (score > bestScore && (name.length || explained === typed.length)) [best, bestScore] = [meant(tag, { isWhole: explained === typed.length && !isSchoolSum, isGuess }), score];
        }
      }
    }
    return best;
  };
}
