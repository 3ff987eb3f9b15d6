// Gives each tabulated formula its copy menu. A page's texts are fetched one language at a time.

import { addCopyMenu } from "./copy-menu.js";
import { fetchJson } from "./dom.js";

for (const formula of document.querySelectorAll(".formula[data-m]")) {
  const { m, page } = formula.dataset;
  addCopyMenu(formula, async (language) => (await fetchJson(`${page}copy/${language}.json`))[m]);
}
