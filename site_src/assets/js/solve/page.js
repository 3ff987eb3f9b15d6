// The page solve/: its box, its address and its answer.

import { addCopyMenu, TABULATED } from "../copy-menu.js";
import { byId, element, givenQuery, load, numeral, ROOT } from "../dom.js";
import { storedProof } from "../proofs.js";
import { boxSolver, files, form, inTheTables } from "./box.js";

const FIELDS = ["q", "let", "at", "mod"];
const answer = byId("answer");
const bytes = Object.values(files).reduce((total, [size]) => total + size, 0);
const solver = boxSolver(showProgress);
let turn = 0; // an answer to an earlier question is dropped
let isWaiting = false;
let shownSearch; // a link within the page also counts as a step in history

const say = (text) => (byId("solve-status").textContent = text);

function showProgress(loaded) {
  const bar = byId("solve-progress");
  bar.hidden = loaded === null;
  if (loaded === null) {
    if (isWaiting) say("Working…");
    else if (!answer.dataset.state) say("");
    return;
  }
  bar.value = loaded / bytes;
  const text = loaded < bytes ? "Loading the solver…" : "Starting the solver…";
  if (byId("solve-status").textContent !== text && (isWaiting || !answer.dataset.state)) say(text);
}

function clear() {
  answer.replaceChildren();
  delete answer.dataset.state;
  delete answer.dataset.result;
  byId("steps").replaceChildren();
  byId("value").textContent = "";
  byId("value-form").hidden = true;
}

function setWaiting(state) {
  isWaiting = state;
  answer.ariaBusy = String(state);
  if (!state && document.activeElement === byId("stop")) form.elements.q.focus();
  byId("stop").hidden = !state;
}

const linkTo = ({ address, title }) => element("a", { href: new URL(address, ROOT) }, title);

function finish(state, result, status) {
  answer.dataset.result = result;
  answer.dataset.state = state;
  say(status);
}

function fail(message, status = 2, ...more) {
  answer.replaceChildren(element("pre", { className: "refusal" }, message), ...more);
  finish("error", JSON.stringify({ error: message, status, suggestions: [] }), `No answer: ${message.split("\n")[0]}`);
}

/** Each reading is a button that asks it. The markup comes from our package, as in `show`. */
function showOffers({ error, cause, offers }) {
  const items = offers.map(({ text, why, markup }) => {
    const onclick = () => go(`?${new URLSearchParams({ q: text, ...(form.elements.let.value && { let: form.elements.let.value }) })}`);
    const button = element("button", { type: "button", ariaLabel: text, innerHTML: markup, onclick });
    return element("li", {}, button, element("small", {}, why));
  });
  answer.replaceChildren(element("p", {}, "Did you mean:"), element("ul", { className: "offers" }, ...items), element("pre", { className: "refusal" }, cause));
  finish("error", JSON.stringify({ error, status: 2, suggestions: offers.map(({ text }) => text) }), "No sure reading: choose one");
}

const listOf = (pages) => element("ul", { className: "found" }, ...pages.map((page) => element("li", {}, linkTo(page))));
const sources = (links) => element("p", {}, "From the tables: ", ...links.flatMap((link, i) => [i ? " · " : "", linkTo(link)]));

function offerTheSolver(label, isStored = false) {
  const onclick = () => go(`${location.search}&proof=1`);
  if (solver || isStored) byId("steps").append(element("button", { type: "button", className: "action", onclick }, label));
}

/** Its JSON has the keys of `ledin solve`, with the Ledin form as the result. */
function showForm({ lines, text, textOf, links }, { json }) {
  const link = element("a", { href: location.href }, "Link to this answer");
  const verdict = element("div", { className: "verdict" }, element("p", {}, "proven for all n ≥ 0"));
  const shown = element("section", { className: "formula" }, element("header", {}, link), ...lines, verdict);
  shown.dataset.name = links[0].title;
  addCopyMenu(shown, async (language) => (language === "text" ? text : textOf(language)), textOf ? TABULATED : ["text"]);
  answer.replaceChildren(shown, sources(links));
  offerTheSolver("Show the proof");
  byId("value-form").hidden = !solver;
  const [read, result] = text.split(" = ");
  finish("done", JSON.stringify({ read, conditions: ["n >= 0"], definitions: [], result, notes: [], sequences: json }), "Answer ready: proven for all n >= 0");
}

function addForm({ lines: [line], links }) {
  line.className = "ledin-form";
  answer.append(element("div", { className: "tabulated" }, element("p", {}, "Its Ledin form is"), line, sources(links)));
}

function showPages(pages) {
  const [{ isGuess, title }] = pages;
  answer.replaceChildren(...(isGuess ? [element("p", {}, "Nothing here has just that name. Did you mean:")] : []), listOf(pages));
  const result = { pages: pages.map(({ address, title }) => ({ address, title })), ...(isGuess && { suggested: true }) };
  finish("done", JSON.stringify(result), isGuess ? `Not found. Did you mean ${title}?` : `Found: ${title}`);
}

/** The markup comes from our package, which escapes all text. The query itself is never in it. */
function show({ formula, body, steps, copies, result, summary, page, anchor, title, number, hasValue }) {
  const link = element("a", { href: location.href }, "Link to this answer");
  const shown = element("section", { className: "formula" }, element("header", {}, link));
  shown.insertAdjacentHTML("beforeend", formula + body);
  const stored = async (language) => (await load(`${page}copy/${language}.json`))[number];
  const languages = page && hasValue ? TABULATED : Object.keys(copies);
  shown.dataset.name = title ?? form.elements.q.value;
  addCopyMenu(shown, async (language) => copies[language] ?? stored(language), languages);
  answer.replaceChildren(shown);
  if (page) answer.append(sources([{ address: `${page}#${anchor}`, title }]));
  byId("steps").replaceChildren();
  if (steps) {
    byId("steps").append(element("h2", {}, "Proof"));
    byId("steps").insertAdjacentHTML("beforeend", steps);
  } else if (page) offerTheSolver("Show the proof", true);
  byId("value-form").hidden = !hasValue || !solver;
  finish("done", result, `Answer ready: ${summary}`);
}

async function ask(wantsProof) {
  const mine = ++turn;
  const query = Object.fromEntries(FIELDS.map((name) => [name, form.elements[name].value]));
  const hadFocus = byId("value-form").querySelector(":focus");
  if (isWaiting) solver.interrupt();
  clear();
  setWaiting(false);
  say("");
  if (!query.q.trim()) return;
  const redefines = query.let.match(/\p{L}\w*?(?=\s*[(_[=])/gu)?.some((name) => RegExp(`(?<![A-Za-z]{2})${name}(?![a-z]{2})`).test(query.q));
  const found = redefines ? {} : await inTheTables(query.q);
  const { stored, meant, meanings, sum, form: tabulated, value, pages = [] } = (query.at + query.mod).trim() ? {} : found;
  query.q = found.plain ?? query.q;
  if (mine !== turn) return;
  const skipsTheSolver = !wantsProof || !solver;
  const steps = wantsProof && stored?.page && (await storedProof(stored.proof));
  if (mine !== turn) return;
  if (steps) return show({ ...stored, steps });
  if (stored && (skipsTheSolver || stored.steps)) {
    if (stored.error) return fail(stored.error, stored.status);
    show(stored);
    return tabulated && addForm(tabulated);
  }
  if (tabulated && skipsTheSolver) return showForm(tabulated, sum.sequence);
  if (value) {
    answer.replaceChildren(element("section", { className: "formula" }, ...value.lines), sources(value.links));
    return finish("done", JSON.stringify(value.result), "Answer ready");
  }
  if (meant && (!solver || (meant.isWhole && !found.plain))) return showPages(meanings);
  if (pages.some(({ isSure }) => isSure || !solver) && skipsTheSolver) {
    if (/\d\D+\d/.test(query.q)) offerTheSolver("Guess a recurrence instead");
    return showPages(pages);
  }
  if (!solver) {
    const advice = element("p", {}, "Try the ", linkTo({ address: "calculator/", title: "calculator" }), ".");
    return fail("The tables do not hold this, and this copy of the site has no solver.", 2, advice);
  }
  setWaiting(true);
  say(solver.isReady ? "Working…" : "Loading the solver…");
  const reply = await solver.answer(query).catch((error) => ({ error: error.message, status: 1 }));
  if (mine !== turn) return;
  setWaiting(false);
  if (reply.offers) showOffers(reply);
  else if (reply.error) fail(reply.error, reply.status, ...(meant ? [element("p", {}, "Perhaps you meant ", linkTo(meant), ".")] : []));
  else show(reply);
  if (tabulated) addForm(tabulated);
  if (pages.length && !JSON.parse(answer.dataset.result).result) answer.append(element("p", {}, "The tables show these numbers here:"), listOf(pages));
  byId("value-form").hidden = !reply.hasValue;
  byId("value").replaceChildren(/^-?[\d/]+$/.test(reply.value) ? numeral(reply.value) : (reply.value ?? ""));
  if (hadFocus && reply.hasValue) hadFocus.focus();
}

function readAddress() {
  const given = givenQuery();
  shownSearch = location.search;
  for (const name of FIELDS) form.elements[name].value = given.get(name) ?? "";
  byId("own").open = Boolean(given.get("let"));
  ask(given.has("proof"));
}

function go(search) {
  if (search !== location.search) history.pushState(null, "", search || "./");
  readAddress();
}

form.onsubmit = (event) => {
  event.preventDefault();
  const isNew = form.elements.q.value !== new URLSearchParams(location.search).get("q");
  const kept = FIELDS.slice(0, isNew || byId("value-form").hidden ? 2 : 4).filter((name) => form.elements[name].value);
  const search = String(new URLSearchParams(kept.map((name) => [name, form.elements[name].value])));
  go(search && `?${search}`);
};
for (const example of document.querySelectorAll(".examples a")) {
  example.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    go(example.search);
    form.scrollIntoView({ block: "center" });
  };
}
byId("stop").onclick = () => {
  turn++;
  solver.stop();
  setWaiting(false);
  fail("Stopped.", 130);
};
window.addEventListener("popstate", () => location.search === shownSearch || readAddress());
readAddress();
