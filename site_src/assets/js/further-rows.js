// Lets a page's table go on to every stored row. ledin/site/pages/further_rows.py says where those are.

import { addCopyMenu } from "./copy-menu.js";
import { element, fetched, load } from "./dom.js";
import { addStoredMenu } from "./stored-menu.js";
import { exported } from "./notation/exports.js";
import { cell, formula } from "./notation/expression.js";
import { typesetCell } from "./notation/mathml.js";
import { ONE, ZERO } from "./rational.js";
import { storedRows } from "./solve/stored.js";

/** A family's constant is −P1(m,0)·a − P2(m,0)·b. */
const constantCells = ({ P, constants }) => (constants.length ? constants.map((value) => cell([value])) : [cell(P.map(([value]) => value.negated()), "ab")]);

async function copyText(source, m, stored, language) {
  const standsAlone = /^[0 ]+$/.test(source.exponents.at(-1) ?? ""); // the polynomial of an added constant
  const P = standsAlone ? stored.P.slice(0, -1) : stored.P;
  const whole = formula({ a: ZERO, b: ZERO, m, x: ONE, h: 1, r: 0 }, { P, plain: [] }, [], []);
  whole.form.push(...(standsAlone ? cell(stored.P.at(-1)) : []), ...constantCells(stored)[0]);
  const isWord = language === "latex" && source.symbol.length > 1;
  const symbol = isWord ? `\\mathrm{${source.symbol.replace(/[^A-Za-z0-9]/g, "")}}` : source.symbol;
  return exported(whole, (await load("assets/dialects.json"))[language], symbol);
}

export class FurtherRows {
  constructor(holder) {
    this.holder = holder;
    this.source = JSON.parse(holder.dataset.further);
    this.anchor = holder.dataset.anchor;
    this.body = holder.querySelector(".further tbody");
  }

  /** Shows each row in this range that the page lacks. */
  async bring(first, last) {
    const degrees = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const stored = this.source.markup ? null : await storedRows(this.source, first, last);
    const rows = await Promise.all(degrees.map((m) => (stored ? this.#typesetRow(m, stored(m)) : this.#fetchedRow(m))));
    for (const row of rows.filter(({ id }) => !document.getElementById(id))) {
      const next = [...this.body.children].find((other) => Number(other.dataset.m) > Number(row.dataset.m));
      this.body.insertBefore(row, next ?? null);
    }
    this.body.closest(".further").hidden = false;
  }

  async #fetchedRow(m) {
    const markup = await (await fetched(`${this.source.markup}${m}.json`)).json();
    const row = element("template", { innerHTML: markup }).content.querySelector("tr");
    addStoredMenu(row);
    return row;
  }

  #typesetRow(m, stored) {
    const row = this.holder.querySelector("tr.formula").cloneNode(true);
    delete row.dataset.lean;
    row.querySelector(".menu").replaceChildren();
    row.querySelector("textarea")?.remove();
    row.id = this.anchor + m;
    row.dataset.m = m;
    const link = row.querySelector("th a");
    link.setAttribute("href", `#${row.id}`);
    link.lastChild.replaceWith(String(m));
    const cells = [...stored.P.map((values) => cell(values)), ...constantCells(stored)];
    row.querySelectorAll("p.math").forEach((place, i) => place.replaceChildren(...typesetCell(cells[i])));
    if (row.dataset.sums) {
      row.dataset.page = `${m}/`; // each row of Ledin's table has a page, with its texts
      addStoredMenu(row);
    } else {
      addCopyMenu(row, (language) => copyText(this.source, m, stored, language), ["text", "latex"]);
    }
    return row;
  }
}
