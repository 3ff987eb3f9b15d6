// Gives each tabulated formula its copy menu. A page's texts are fetched one language at a time.
import { addCopyMenu, TABULATED } from "./copy-menu.js";
import { fetched, ROOT } from "./dom.js";
import "./proofs.js";
import { load } from "./solve/stored.js";

/** A whole file for Lean. The first line of each stored text may name the lemmas that it needs. */
async function leanFile(name) {
  const textOf = async (file) => (await fetched(`lean/${file}.lean`)).text();
  const own = await textOf(name);
  const lemmas = await Promise.all(own.split("\n", 1)[0].split(" ").slice(2).map((file) => textOf(`lemmas/${file}`)));
  return [...lemmas, own].map((text) => text.replace(/^-- needs: .*\n/, "")).join("\n");
}

for (const formula of document.querySelectorAll(".formula[data-m]")) {
  const { m, page, part: own = "", languages, sums, lean } = formula.dataset;
  async function textOf(language, part) {
    return language === "lean" ? leanFile(lean) : (await load(new URL(`${page}copy/${(part || own) && `${part || own}/`}${language}.json`, location).href))[m];
  }
  const named = sums?.split("\n").map((line) => [line[0], line.slice(1)]);
  addCopyMenu(formula, textOf, [...(languages?.split(" ") ?? TABULATED), ...(lean ? ["lean"] : [])], named);
}

// A site that was built without its address learns it here.
for (const place of document.querySelectorAll("[data-address]:empty")) place.append(ROOT.href);
