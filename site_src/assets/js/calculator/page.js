// The calculator's form, its address and its result.

import { addCopyMenu, TABULATED } from "../copy-menu.js";
import { byId, element, givenQuery, load, numeral } from "../dom.js";
import { exported, modularProgram } from "../notation/exports.js";
import { typeset } from "../notation/mathml.js";
import { parseRational } from "../rational.js";

const form = byId("calculator-form");
const inputs = [...form.querySelectorAll("input")];
const status = byId("calculator-status");
const withMinus = (text) => numeral(text.replace("-", "−"));
let busyWorker = null;
let idleWorker = null;


function calculate() {
  const texts = Object.fromEntries(inputs.map((input) => [input.name, input.value]));
  const sequence = [..."abpq"].map((name) => parseRational(texts[name].slice(0, 200))).join(",");
  byId("preset").selectedIndex = Math.max(0, [...byId("preset").options].findIndex(({ value }) => value === sequence));
  busyWorker?.terminate();
  busyWorker = idleWorker ?? new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  idleWorker = null;
  busyWorker.onmessage = (event) => {
    [idleWorker, busyWorker] = [busyWorker, null];
    show(event.data);
  };
  busyWorker.onerror = () => finish("The calculation could not be run. Reload the page to try again.");
  busyWorker.postMessage(texts);
  byId("result").hidden = true;
  form.ariaBusy = "true";
  status.textContent = "Calculating…";
}

function finish(message) {
  form.ariaBusy = "false";
  status.textContent = message;
}

/** With a modulus it offers only the programs that work modulo that number. */
function renewMenu(formula, modular) {
  const holder = byId("result").querySelector(".formula");
  holder.querySelector(".copy")?.remove();
  async function textOf(language) {
    const dialects = await load("assets/dialects.json");
    const dialect = dialects[language];
    return modular && dialect.modular_program ? modularProgram(formula, modular, dialect, dialects.text) : exported(formula, dialect);
  }
  addCopyMenu(holder, textOf, modular ? ["text", "latex", "python", "pari"] : TABULATED);
}

function show({ problems, formula, isDegenerate, sums, value, modular }) {
  for (const input of inputs) {
    byId(`problem-${input.name}`).textContent = problems[input.name] ?? "";
    input.ariaInvalid = String(input.name in problems);
  }
  if (sums?.some(([, fromFormula, direct]) => fromFormula !== direct)) {
    return finish("The formula failed its check against direct summation, so it is not shown. This is a bug.");
  }
  finish(Object.keys(problems).length ? "See the message at the marked field." : "Done.");
  if (!formula) return;
  renewMenu(formula, modular);
  byId("result").hidden = false;
  byId("result-link").href = location.href;
  byId("result-form").replaceChildren(...typeset(formula, byId("preset").selectedOptions[0].dataset.symbol));
  byId("result-degenerate").hidden = !isDegenerate;
  byId("result-value-line").hidden = !value;
  if (value) {
    byId("result-value-label").textContent = `At n = ${value.n}${value.modulus && `, modulo ${value.modulus}`}:`;
    byId("result-value").replaceChildren(numeral(value.text));
  }
  byId("result-check").textContent = `✓ Agrees with direct summation for n = 0 to ${sums.length - 1}`;
  const rows = sums.map(([n, ...values]) => [element("th", {}, n), ...values.map((v) => element("td", {}, withMinus(v)))]);
  byId("result-sums").replaceChildren(...rows.map((cells) => element("tr", {}, ...cells)));
}

function readAddress() {
  const given = givenQuery();
  for (const input of inputs) input.value = given.get(input.name) ?? input.defaultValue;
  calculate();
}

form.onsubmit = (event) => {
  event.preventDefault();
  const search = `?${new URLSearchParams(new FormData(form))}`;
  if (search !== location.search) history.pushState(null, "", search);
  calculate();
};
byId("preset").onchange = ({ target }) => {
  if (!target.value) return;
  target.value.split(",").forEach((value, i) => (form.elements["abpq"[i]].value = value));
  form.requestSubmit();
};
window.addEventListener("popstate", readAddress);

readAddress();
