// The page solve/: its box, its address and its answer.

import { addCopyMenu } from "../copy-menu.js";
import { byId, element, givenQuery } from "../dom.js";
import { Solver } from "./solver.js";

const FIELDS = ["q", "let", "at", "mod"];
const form = byId("ask");
const answer = byId("answer");
const { runtime, bytes } = byId("solver").dataset;
const solver = runtime ? new Solver(new URL(runtime, location.href), showProgress) : null;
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

function fail(message, status = 2) {
  answer.replaceChildren(element("pre", { className: "refusal" }, message));
  answer.dataset.result = JSON.stringify({ error: message, status });
  answer.dataset.state = "error";
  say(`No answer: ${message.split("\n")[0]}`);
}

/** The markup comes from our package, which escapes all text. The query itself is never in it. */
function show({ formula, body, steps, copies, result, summary }) {
  const link = element("a", { href: location.href }, "Link to this answer");
  const shown = element("section", { className: "formula" }, element("header", {}, link));
  shown.insertAdjacentHTML("beforeend", formula + body);
  addCopyMenu(shown, async (language) => copies[language], Object.keys(copies));
  answer.replaceChildren(shown);
  if (steps) {
    byId("steps").replaceChildren(element("h2", {}, "Proof"));
    byId("steps").insertAdjacentHTML("beforeend", steps);
  }
  answer.dataset.result = result;
  answer.dataset.state = "done";
  say(`Answer ready: ${summary}`);
}

async function ask() {
  const mine = ++turn;
  const query = Object.fromEntries(FIELDS.map((name) => [name, form.elements[name].value]));
  const hadFocus = byId("value-form").querySelector(":focus");
  if (isWaiting) solver.interrupt();
  clear();
  setWaiting(false);
  say("");
  if (!query.q.trim()) return;
  if (!solver) return fail("This copy of the site has no solver. See below for where else to go.");
  setWaiting(true);
  say(solver.isReady ? "Working…" : "Loading the solver…");
  const reply = await solver.answer(query).catch((error) => ({ error: error.message, status: 1 }));
  if (mine !== turn) return;
  setWaiting(false);
  byId("value-form").hidden = !reply.hasValue;
  byId("value").textContent = reply.value ?? "";
  if (hadFocus && reply.hasValue) hadFocus.focus();
  if (reply.error) fail(reply.error, reply.status);
  else show(reply);
}

function readAddress() {
  const given = givenQuery();
  shownSearch = location.search;
  for (const name of FIELDS) form.elements[name].value = given.get(name) ?? "";
  byId("own").open = Boolean(given.get("let"));
  ask();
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
for (const intent of ["focus", "input"]) form.elements.q.addEventListener(intent, () => solver?.start());
window.addEventListener("popstate", () => location.search === shownSearch || readAddress());
readAddress();
