// The menu that copies a formula in one of several languages.

import { element } from "./dom.js";
import { CITATION, PROGRAMS } from "./settings.js";

const LABELS = { text: "Text", latex: "LaTeX", proof: "LaTeX with the proof", ...PROGRAMS, lean: "Lean", citation: "Citation", link: "Link" };
export const TABULATED = ["text", "latex", ...Object.keys(PROGRAMS)];

function citation(formula, link) {
  const page = document.querySelector("h1").firstChild.textContent.trim();
  const label = link.textContent;
  const name = formula.dataset.name ?? (page.endsWith(label) ? page : `${page}, ${label}`);
  return `${CITATION}. ${name}. ${link.href}`;
}

/**
 * Adds the menu to a `.formula`. `textOf(language, part)` gives a promise of the text, and is called on demand.
 * Each of `groups` is another formula in the same row, such as the sum of Lucas numbers: its part, name and languages.
 */
export function addCopyMenu(formula, textOf, languages = TABULATED, groups = []) {
  const link = formula.querySelector(":is(header, th) > a");
  const status = element("span", { className: "copy-status", role: "status" });
  const opener = element("button", { type: "button", ariaLabel: `Copy: ${link.textContent}` }, "Copy");
  const menu = element("div", { className: "copy-menu" });
  const holder = element("div", { className: "copy" }, status, opener, menu);

  function show(open) {
    menu.hidden = !open;
    opener.ariaExpanded = String(open);
  }

  function entry(language, part, name) {
    const label = LABELS[language] + (name ? ` for ${name}` : "");
    const onclick = async () => {
      show(false);
      opener.focus();
      const own = { link: link.href, citation: citation(formula, link) }[language];
      status.textContent = await copy(own ? Promise.resolve(own) : textOf(language, part), formula, label);
      setTimeout(() => (status.textContent = ""), 3000);
    };
    return element("button", { type: "button", onclick, ariaLabel: label }, LABELS[language]);
  }

  menu.append(...[...languages, "citation", "link"].map((language) => entry(language, "")));
  for (const { part, name, languages: own } of groups) {
    menu.append(element("div", {}, element("small", {}, name), ...own.map((language) => entry(language, part, name))));
  }
  opener.onclick = () => show(menu.hidden);
  // Safari gives a pressed button no focus, which would close the menu before the click arrives.
  menu.onmousedown = (event) => event.preventDefault();
  holder.addEventListener("focusout", (event) => holder.contains(event.relatedTarget) || show(false));
  holder.onkeydown = (event) => {
    const buttons = [opener, ...menu.querySelectorAll("button")];
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") {
      show(false);
      opener.focus();
    } else if (move && !menu.hidden) {
      event.preventDefault();
      buttons.at((buttons.indexOf(event.target) + move) % buttons.length).focus();
    }
  };
  show(false);
  const cell = formula.querySelector("td.menu");
  if (cell) cell.prepend(holder);
  else link.after(holder);
}

/** Returns what to tell the reader. Where the clipboard is shut, the text is shown to be copied by hand. */
async function copy(pending, formula, label) {
  formula.querySelector("textarea")?.remove();
  const blob = pending.then((text) => new Blob([text], { type: "text/plain" }));
  blob.catch(() => {}); // reported below
  // WebKit allows a write only within the click, so it starts now, with a promise of the text.
  const started = (async () => navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]))();
  started.catch(() => {});
  let text;
  try {
    text = await pending;
  } catch {
    return "Could not load it";
  }
  try {
    await started.catch(() => navigator.clipboard.writeText(text));
    return `Copied ${label}`;
  } catch {
    const box = element("textarea", { value: text, readOnly: true, ariaLabel: label });
    (formula.querySelector("td") ?? formula).append(box);
    box.focus();
    box.select();
    return "Copy it from below";
  }
}
