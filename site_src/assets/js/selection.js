// Copies selected formulas in the plain syntax. A browser would give one token a line, without bars or powers.

const SIGNS = { "−": "-", "×": "*", "⋅": "*", "·": "*", "≠": "!=", "≤": "<=", "≥": ">=", "∣": "|", "⌊": "floor(", "⌋": ")", "⋯": "...", "→": "->" };
const NAMES = { "∞": "inf", φ: "phi", ψ: "psi", π: "pi", α: "alpha", β: "beta", τ: "tau", σ: "sigma", ℓ: "l" };
const SPACED = new Set(["+", "-", "=", "!=", "<=", ">=", "<", ">", "≡", "∼", "mod"]);
const LINES = new Set(["p", "div", "tr", "li", "section", "h1", "h2", "h3", "header"]);
const UNCOPIED = ".copy, [hidden], .lean, .headerlink, style, script, template, annotation";

// A token may open an operand, close one, or both. Between one that closes and one that opens stands a *.
const operand = (text, more = {}) => ({ text, opens: true, closes: true, ...more });
const plain = (text) => text.normalize("NFKC").replace(/[\u2061-\u2064]|\p{Variation_Selector}/gu, "").trim();
const bracketed = (text) => (/^[\w.]+$/.test(text) ? text : `(${text})`);
const textOf = (node) => joined(tokens(node));

function joined(list) {
  return list.map((token, i) => {
    const before = list[i - 1];
    if (token.isSpaced) return before?.closes || !"+-".includes(token.text) ? ` ${token.text} ` : token.text;
    const isCall = before?.isName && token.text.startsWith("(");
    return before?.closes && token.opens && !isCall ? `*${token.text}` : token.text;
  }).join("");
}

function signToken(node) {
  const sign = plain(node.textContent);
  const text = SIGNS[sign] ?? sign;
  if (!text) return [];
  return { text, opens: /[([]$/.test(text), closes: /^[)\]!]$/.test(text), isSpaced: SPACED.has(text) };
}

/** P₁ before a bracket is a name. Any other subscript is an index, as in F(n + 1). */
function subscripted(node) {
  const [name, index] = [...node.children].map(textOf);
  const isName = /^\d+$/.test(index) && /^[PCK]$/.test(name) && /^[(=]/.test(node.nextSibling?.textContent ?? "") && (node.nextSibling.textContent !== "=" || node.parentNode.matches(".label"));
  return isName ? operand(name + index, { isName }) : operand(`${name}(${index})`);
}

function scripted(node) {
  const [base, lower, upper = lower] = node.children;
  const name = textOf(base);
  if (name === "∑" || name === "lim") {
    const limits = textOf(lower).replace(" = ", "=") + (upper === lower ? "" : `..${textOf(upper)}`);
    return { text: `${name === "∑" ? "sum" : name}(${limits}) `, opens: true };
  }
  if (node.localName === "msub") return subscripted(node);
  const raised = `^${bracketed(textOf(upper))}`;
  if (node.localName === "msubsup") return operand(`${name}(${textOf(lower)})${raised}`);
  return { text: name + raised, opens: name !== ")", closes: true };
}

function fraction(node) {
  const [top, bottom] = [...node.children].map(textOf);
  return operand(/^0/.test(node.getAttribute("linethickness") ?? "") ? `binomial(${top}, ${bottom})` : `${bracketed(top)}/${bracketed(bottom)}`);
}

function tokens(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.data.trim() === ")" ? [{ text: ")", closes: true }] : node.data.trim() ? [operand(node.data.trim())] : [];
  const text = plain(node.textContent);
  const children = () => [...node.childNodes].flatMap(tokens);
  switch (node.localName) {
    case "mo": return [signToken(node)].flat();
    case "mn": return [operand(text)];
    case "mi": return [operand(NAMES[text] ?? text, { isName: /^([A-Z]|[A-Za-z]{2,})$/.test(text) })];
    case "msqrt": return [operand(`sqrt(${joined(children())})`)];
    case "mfrac": return [fraction(node)];
    case "msub": case "msup": case "msubsup": case "munder": case "munderover": return [scripted(node)];
    default: return children();
  }
}

/** The selected part of a node. A <math> is one term, and counts whole. */
function selected(node, range) {
  if (!range.intersectsNode(node)) return [];
  if (node.nodeType === Node.TEXT_NODE) {
    const start = node === range.startContainer ? range.startOffset : 0;
    const text = node.data.slice(start, node === range.endContainer ? range.endOffset : undefined);
    if (node.parentNode.closest(".long, .math .whole")) return tokens(new Text(text));
    const isBetweenTerms = !text.trim() && node.previousSibling?.matches?.("math, span");
    return isBetweenTerms || !text ? [] : [{ text: text.replace(/\s+/g, " ").replaceAll("−", "-") }];
  }
  if (node.nodeType !== Node.ELEMENT_NODE || node.matches(UNCOPIED) || getComputedStyle(node).display === "none") return [];
  if (node.localName === "math") return tokens(node);
  const inner = [...node.childNodes].flatMap((child) => selected(child, range));
  if (node.matches("td, th")) return [...inner, { text: "\t" }];
  return LINES.has(node.localName) && !node.closest("td") ? [...inner, { text: "\n" }] : inner;
}

document.addEventListener("copy", (event) => {
  const selection = getSelection();
  if (selection.isCollapsed || event.target.closest?.("input, textarea")) return;
  const range = selection.getRangeAt(0);
  const common = range.commonAncestorContainer;
  const holder = common.nodeType === Node.ELEMENT_NODE ? common : common.parentNode;
  const root = holder.closest("math") ?? holder;
  if (!root.matches("math") && ![...root.querySelectorAll("math")].some((one) => range.intersectsNode(one))) return;
  if (holder.closest("mn")) return; // the digits of one number
  event.clipboardData.setData("text/plain", joined(selected(root, range)).replace(/[ \t]*\n\s*/g, "\n").trim());
  event.preventDefault();
});
