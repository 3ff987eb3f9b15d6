// The controls of a table that has more stored rows than its page opens with, and the anchors of those rows.

const ROWS_AT_ONCE = 10;
const holder = document.querySelector("[data-further]");
let further; // loaded when a row is first asked for

function control(holder) {
  const { anchor } = holder.dataset;
  const { last } = JSON.parse(holder.dataset.further);
  const button = holder.querySelector(".more");
  const form = holder.querySelector("form");
  const say = (text) => holder.querySelectorAll(".rows-status").forEach((place) => (place.textContent = text));
  const rowOf = (m) => document.getElementById(anchor + m);

  function nextRange() {
    let first = 0;
    while (rowOf(first)) first++;
    return [first, Math.min(first + ROWS_AT_ONCE - 1, last)];
  }

  function nameTheNext() {
    const [first, end] = nextRange();
    button.hidden = first > last;
    button.textContent = first === end ? `Show m = ${first}` : `Show m = ${first} to ${end}`;
  }

  async function bring(first, end) {
    say("Loading…");
    try {
      const { FurtherRows } = await import("./further-rows.js");
      further ??= new FurtherRows(holder);
      await further.bring(first, end);
      say("");
    } catch {
      say("The rows could not be loaded. Check your connection and try again.");
    }
    nameTheNext();
  }

  async function followAnchor() {
    const digits = new RegExp(`^#${anchor}(\\d+)$`).exec(location.hash)?.[1];
    if (!digits || rowOf(digits)) return;
    const m = Number(digits);
    if (m > last) {
      say(`The stored rows end at m = ${last}.`);
      return holder.scrollIntoView();
    }
    await bring(m, m);
    if (location.hash !== `#${anchor}${digits}`) return;
    location.replace(`#${anchor}${m}`); // only a row that is there becomes the target
    rowOf(m)?.scrollIntoView();
  }

  button.onclick = () => bring(...nextRange());
  form.onsubmit = (event) => {
    event.preventDefault();
    const wanted = `#${anchor}${Number(form.elements.m.value)}`;
    const isNew = location.hash !== wanted;
    location.assign(wanted);
    if (!isNew) followAnchor();
  };
  form.hidden = false;
  window.addEventListener("hashchange", followAnchor);
  nameTheNext();
  followAnchor();
}

if (holder) control(holder);
