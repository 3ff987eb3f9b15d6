// The one box, on the home page and at solve/: its solver, which starts to load when a question seems to need it.
import { byId, ROOT } from "../dom.js";
import { ledinForm, partOfTheTable, tabulatedSum } from "./rows.js";
import { Solver } from "./solver.js";
import { bothMeanings, meantPage, numberInWords, pagesWithTerms, storedReply } from "./tabulated.js";

export const form = byId("ask");
export const files = JSON.parse(form.dataset.files);
const { runtime, answerFiles, keyFiles } = form.dataset;

/** All that the site has stored for this text. What cannot be loaded is left to the solver. */
export async function inTheTables(text) {
  const orNothing = (search) => search.catch(() => null);
  const [stored, meant, sum, part, number, pages] = await Promise.all(
    [storedReply(text, Number(answerFiles)), meantPage(text), tabulatedSum(text), partOfTheTable(text), numberInWords(text), pagesWithTerms(text, Number(keyFiles))].map(orNothing),
  );
  const meanings = meant && (await bothMeanings(text, meant));
  const tabulated = sum && (await orNothing(ledinForm(sum)));
  // A sum in another spelling still has its stored short form.
  const reply = stored ?? (tabulated && (await orNothing(storedReply(tabulated.text.split(" = ")[0], Number(answerFiles)))));
  return { stored: reply, meant, meanings, sum, form: tabulated, value: part ?? (number?.lines && number), plain: tabulated?.text.split(" = ")[0] ?? number?.plain, pages: pages ?? [] };
}

/** Null on a site without the runtime. */
export function boxSolver(onProgress) {
  if (!runtime) return null;
  const solver = new Solver({ runtime: new URL(`solve/${runtime}`, ROOT).href, files }, onProgress);
  form.elements.q.addEventListener("input", async () => {
    const text = form.elements.q.value;
    if (solver.isStarted || navigator.connection?.saveData || !text.trim()) return;
    const { stored, meant, sum, value, pages } = await inTheTables(text);
    if (!(stored || meant?.isWhole || sum || value || pages.some(({ isSure }) => isSure))) solver.start();
  });
  return solver;
}
