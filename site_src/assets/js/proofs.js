// Opens the stored proof of a row inside that row, and a folded row that the address names.
import { element, load } from "./dom.js";

/** The markup of a row's proof, or nothing. Our package wrote it, and escapes all text. */
export const storedProof = (name) => load(`proofs/${name}.json`);

for (const link of document.querySelectorAll("a[data-proof]")) {
  const proof = element("div", { className: "proof", hidden: true });
  let isLoaded = false;
  link.ariaExpanded = "false";
  link.onclick = async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (event.detail > 1) return; // the second click of a double click
    link.closest("section").append(proof);
    proof.hidden = !proof.hidden;
    link.ariaExpanded = String(!proof.hidden);
    if (proof.hidden || isLoaded) return;
    proof.replaceChildren(element("p", { role: "status" }, "Loading the proof…"));
    const markup = await storedProof(link.dataset.proof);
    isLoaded = Boolean(markup);
    if (markup) proof.innerHTML = markup;
    else proof.firstChild.textContent = "The proof could not be loaded. Check your connection, then close this and open it again.";
  };
}

function unfold() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  const fold = target?.closest("details:not([open])");
  if (!fold) return;
  fold.open = true;
  target.scrollIntoView();
}

window.addEventListener("hashchange", unfold);
unfold();
