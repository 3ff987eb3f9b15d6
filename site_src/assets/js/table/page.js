// The page table/. The package makes the table and its downloads, in the worker that the box uses too.

import { byId, element, ROOT } from "../dom.js";
import { Solver } from "../solve/solver.js";
import { asCommand, fillForm, forThePackage, fromAddress, fromForm, toAddress } from "./options.js";

const form = byId("table-form");
const table = byId("table");
const files = JSON.parse(form.dataset.files);
const bytes = Object.values(files).reduce((total, [size]) => total + size, 0);
const solver = form.dataset.runtime ? new Solver({ runtime: new URL(`solve/${form.dataset.runtime}`, ROOT).href, files }, showProgress) : null;
let turn = 0; // the reply to an earlier request is dropped
let isWaiting = false;
let shown = { search: null, options: {} };

const say = (text) => (byId("table-status").textContent = text);

function showProgress(loaded) {
  const bar = byId("table-progress");
  bar.hidden = loaded === null || !isWaiting;
  bar.value = loaded / bytes;
  if (isWaiting && loaded === null) say("Working…");
}

function setWaiting(state) {
  isWaiting = state;
  table.ariaBusy = String(state);
  byId("stop").hidden = !state;
  if (!state) byId("table-progress").hidden = true;
}

function dropRequest() {
  turn++;
  if (isWaiting) solver.interrupt();
  setWaiting(false);
}

/** Gives the package's reply, or null if another request has come since. */
async function ask(more) {
  dropRequest();
  const mine = turn;
  setWaiting(true);
  say(solver.isReady ? "Working…" : "Loading the solver…");
  const reply = await solver.answer({ table: forThePackage(shown.options), ...more }).catch((error) => ({ error: error.message }));
  if (mine !== turn) return null;
  setWaiting(false);
  return reply;
}

function fail(message, status = "No table") {
  table.replaceChildren(element("pre", { className: "refusal" }, message));
  table.dataset.state = "error";
  say(status);
}

async function show() {
  const { options, problem } = fromAddress(location.search);
  shown = { search: location.search, options };
  dropRequest();
  fillForm(form, options);
  table.replaceChildren();
  delete table.dataset.state;
  say("");
  byId("table-downloads").hidden = true;
  byId("table-about").hidden = !location.search || Boolean(problem);
  byId("table-command").textContent = asCommand(options);
  byId("table-link").href = location.href;
  if (!location.search) return;
  if (problem) return fail(problem);
  if (!solver) return fail("This copy of the site has no solver. The command below prints the table.");
  const reply = await ask({ is_narrow: matchMedia("(max-width: 45em)").matches });
  if (!reply) return;
  if (reply.error) return fail(reply.error);
  table.innerHTML = reply.html || "<p>This table is too large to show. You can download it.</p>"; // our package escapes all text
  byId("table-downloads").hidden = false;
  table.dataset.state = "done";
  say(reply.html ? "The table is ready. Every row is proven." : "");
}

async function download({ format, ending }) {
  const reply = await ask({ download: format });
  if (!reply) return;
  if (reply.error) return say(reply.error);
  const content = Uint8Array.from(atob(reply.file), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([content]));
  const { sequences = [], pq = [] } = shown.options;
  const words = [...sequences, ...pq.map((pair) => `p${pair.replace(",", "q")}`)].slice(0, 3);
  const name = `${words.join("-").replace(/[^\w+-]+/g, "_") || "ledin"}-table.${ending}`;
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  say(`Saved ${name}`);
}

form.onsubmit = (event) => {
  event.preventDefault();
  const options = fromForm(form);
  history.pushState(null, "", toAddress(Object.keys(options).length ? options : { m: "0..10" }));
  show();
};
form.addEventListener("input", () => navigator.connection?.saveData || solver?.start());
for (const button of byId("table-downloads").querySelectorAll("button")) button.onclick = () => download(button.dataset);
byId("stop").onclick = () => {
  turn++;
  solver.stop();
  setWaiting(false);
  if (table.dataset.state) say("Stopped");
  else fail("Stopped.", "Stopped");
};
window.addEventListener("popstate", () => location.search === shown.search || show());
show();
