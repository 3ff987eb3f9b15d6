// The lookup page. Its form is a plain GET, so the address always holds the query.

import { byId, element, givenQuery } from "./dom.js";
import { search, wordsOfNumbers } from "./lookup-index.js";
import { parseRational, plainMinus } from "./rational.js";

const LONGEST_QUERY = 20_000;
const short = (text, length = 40) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

function resultItem({ label, link, run, start }, count) {
  const listed = (from, to) => run.slice(Math.max(from, 0), to).map((number) => short(number));
  const end = start + count;
  const before = [...(start > 3 ? ["…"] : []), ...listed(start - 3, start), ""].join(", ");
  const after = ["", ...listed(end, end + 2), ...(run.length > end + 2 ? ["…"] : [])].join(", ");
  const context = element("small", {}, before, element("mark", {}, listed(start, end).join(", ")), after);
  const title = count === 1 ? label.replace(/(?<=^Ledin's table: \w+\()m/, start) : label;
  return element("li", {}, element("a", { href: `../${link}` }, title), context);
}

/** Shows the matches, and returns what to say about them. */
async function answer(query) {
  if (query.length > LONGEST_QUERY) return `That is past the limit of ${LONGEST_QUERY} characters.`;
  const words = wordsOfNumbers(query);
  const wrong = words.find((word) => !parseRational(word));
  if (wrong || !words.length) return `“${short(wrong ?? query)}” is not a number. For a name, use the search box above.`;
  let numbers = words.map((word) => String(parseRational(word)));
  if (numbers.length === 1 && numbers[0].length < 3) return `${numbers[0]} is in too many formulas. Add the numbers next to it.`;

  const keyFiles = Number(byId("lookup").dataset.keyFiles);
  let found = await search(numbers, keyFiles);
  if (!found.matches.length && /^-?\d{1,3}([, ]\d{3})+$/.test(plainMinus(query))) {
    const single = [query.replace(/\D/g, "")]; // perhaps one number, written in groups of three digits
    found = await search(single, keyFiles);
    if (found.matches.length) numbers = single;
  }
  const { matches, hasMore } = found;
  byId("lookup-results").append(...matches.map((match) => resultItem(match, numbers.length)));
  byId("lookup-guess").search = new URLSearchParams({ q: query });
  byId("lookup-nothing").hidden = matches.length > 0;
  const count = matches.length === 1 ? "1 match" : `${matches.length || "No"} matches`;
  const advice = hasMore ? " There may be more: add a number to narrow the search." : "";
  return `${count} for ${short(numbers.join(", "), 200)}, ignoring signs.${advice}`;
}

const query = (givenQuery().get("q") ?? "").trim();
if (query) {
  byId("numbers").value = query;
  byId("lookup-status").textContent = "Searching…";
  byId("lookup-status").textContent = await answer(query).catch(
    () => "The index could not be loaded. Check your connection and try again.",
  );
}
