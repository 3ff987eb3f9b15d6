// The copy menu of a tabulated formula. A page's texts are fetched one language at a time.
import { addCopyMenu, TABULATED } from "./copy-menu.js";
import { fetched, load } from "./dom.js";

/** A whole file for Lean. The first line of each stored text may name the lemmas that it needs. */
async function leanFile(name) {
  const textOf = async (file) => (await fetched(`lean/${file}.lean`)).text();
  const own = await textOf(name);
  const lemmas = await Promise.all(own.split("\n", 1)[0].split(" ").slice(2).map((file) => textOf(`lemmas/${file}`)));
  return [...lemmas, own].map((text) => text.replace(/^-- needs: .*\n/, "")).join("\n");
}

export function addStoredMenu(formula) {
  const { m, page, part: own = "", languages, sums, lean } = formula.dataset;
  async function textOf(language, part) {
    if (language === "lean") return leanFile(lean);
    const folder = part || own ? `${part || own}/` : "";
    return (await load(new URL(`${page}copy/${folder}${language}.json`, location).href))[m];
  }
  const groups = sums?.split("\n").map((line) => ({ part: line[0], name: line.slice(1), languages: TABULATED })) ?? [];
  const common = groups.length ? ["text", "latex"] : (languages?.split(" ") ?? TABULATED);
  if (formula.querySelector(".short")) groups.push({ part: "short", name: "Short form", languages: ["text", "latex"] });
  addCopyMenu(formula, textOf, [...common, ...(lean ? ["lean"] : [])], groups);
}
