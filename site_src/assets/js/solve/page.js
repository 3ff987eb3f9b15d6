// The page solve/: its box, its address and its answer.

import { addCopyMenu } from "../copy-menu.js";
import { byId, element, fetchJson, givenQuery } from "../dom.js";
import { boxSolver, files, form, lookUp, numberFiles } from "./box.js";
import { meantPage, pagesWithTerms, ROOT } from "./tabulated.js";

const FIELDS = ["q", "let", "at", "mod"];
const PROGRAMS = ["python", "sympy", "pari", "maxima", "mathematica"];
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
  finish("error", JSON.stringify({ error: message, status }), `No answer: ${message.split("\n")[0]}`);
}

function showPages(pages) {
  answer.replaceChildren(element("ul", { className: "found" }, ...pages.map((page) => element("li", {}, linkTo(page)))));
  const result = { pages: pages.map(({ address, title }) => ({ address, title })) };
  finish("done", JSON.stringify(result), `Found: ${pages[0].title}`);
}

/** The markup comes from our package, which escapes all text. The query itself is never in it. */
function show({ formula, body, steps, copies, result, summary, page, anchor, number, hasValue }) {
  const link = element("a", { href: location.href }, "Link to this answer");
  const shown = element("section", { className: "formula" }, element("header", {}, link));
  shown.insertAdjacentHTML("beforeend", formula + body);
  const stored = async (language) => (await fetchJson(new URL(`${page}copy/${language}.json`, ROOT)))[number];
  const languages = [...Object.keys(copies), ...(page && hasValue ? PROGRAMS : [])];
  addCopyMenu(shown, async (language) => copies[language] ?? stored(language), languages);
  answer.replaceChildren(shown);
  if (page) answer.append(element("p", {}, "From the tables: ", linkTo({ address: `${page}#${anchor}`, title: anchor })));
  byId("steps").replaceChildren();
  if (steps) {
    byId("steps").append(element("h2", {}, "Proof"));
    byId("steps").insertAdjacentHTML("beforeend", steps);
  } else if (page && solver) {
    const onclick = () => go(`${location.search}&proof=1`);
    byId("steps").append(element("button", { type: "button", className: "action", onclick }, "Show the proof"));
  }
  byId("value-form").hidden = !hasValue || !solver;
  finish("done", result, `Answer ready: ${summary}`);
}

/** Terms are looked for among the numbers on the pages, and words get the page that fits best. */
async function withoutTheSolver(text, meant, isCurrent) {
  const pages = meant ? [meant] : await pagesWithTerms(text, numberFiles).catch(() => null);
  if (!isCurrent()) return;
  if (pages?.length) return showPages(pages);
  const advice = element("p", {}, "Try the ", linkTo({ address: "calculator/", title: "calculator" }), ".");
  fail("The tables do not hold this, and this copy of the site has no solver.", 2, advice);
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
  const isPlain = !(query.let + query.at + query.mod).trim();
  const [stored, meant] = isPlain ? await Promise.all([lookUp(query.q), meantPage(query.q)]) : [];
  if (mine !== turn) return;
  if (stored && (!wantsProof || !solver || stored.steps)) return stored.error ? fail(stored.error, stored.status) : show(stored);
  if (meant?.isWhole) return showPages([meant]);
  if (!solver) return withoutTheSolver(query.q, meant, () => mine === turn);
  setWaiting(true);
  say(solver.isReady ? "Working…" : "Loading the solver…");
  const reply = await solver.answer(query).catch((error) => ({ error: error.message, status: 1 }));
  if (mine !== turn) return;
  setWaiting(false);
  if (reply.error) fail(reply.error, reply.status, ...(meant ? [element("p", {}, "Perhaps you meant ", linkTo(meant), ".")] : []));
  else show(reply);
  byId("value-form").hidden = !reply.hasValue;
  byId("value").textContent = reply.value ?? "";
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
  const kept = FIELDS.slice(0, isNew && !byId("value-form").hidden ? 2 : 4).filter((name) => form.elements[name].value);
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
