// Every node is made here. Text only ever becomes a text node, so that no name can turn into markup.

/**
 * @typedef {Node | string | null | undefined | false} Child
 * @typedef {Record<string, string | number | boolean | null>} Attributes
 */

/**
 * @template {Element} T
 * @param {T} node @param {Attributes} attributes @param {Child[]} children
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null) node.setAttribute(name, String(value));
  }
  for (const child of children)
    if (child) node.append(child);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} style @param {number} x @param {number} y @param {number} width @param {number} height */
export function box(style, x, y, width, height, rx = 0) {
  return svg("rect", {class: style, x, y, width: Math.max(width, 0), height: Math.max(height, 0), rx});
}

/** @param {string} style @param {string} d */
export function path(style, d) {
  return svg("path", {class: style, d});
}

/** @param {string} style @param {number} x @param {number} y @param {string} words */
export function caption(style, x, y, words) {
  return svg("text", {class: style, x, y}, words);
}

/** @param {Child} label @param {() => void} action @param {Attributes} attributes */
export function button(label, action, attributes = {}) {
  const node = html("button", {type: "button", ...attributes}, label);
  node.addEventListener("click", action);
  return node;
}

/** @param {string} label @param {(words: string) => void} action */
export function searchBox(label, action) {
  const node = html("input", {type: "search", placeholder: label, "aria-label": label});
  node.addEventListener("input", () => action(node.value.trim().toLowerCase()));
  return node;
}

/** @param {[string, Child][]} pairs */
export function facts(pairs, style = "facts") {
  const known = pairs.filter(([, value]) => value);
  const items = known.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value)));
  return html("dl", {class: style}, ...items);
}

/** @param {[SVGElement[], string][]} entries each a sample, drawn in a box of 26 by 14, and its meaning */
export function legend(entries) {
  const sample = (/** @type {SVGElement[]} */ marks) => svg("svg", {width: 26, height: 14}, ...marks);
  return html("ul", {class: "legend"}, ...entries.map(([marks, meaning]) => html("li", {}, sample(marks), meaning)));
}

/** @param {() => void} before @param {() => void} after */
export function aroundPrinting(before, after) {
  window.addEventListener("beforeprint", before);
  window.addEventListener("afterprint", after);
}

/** In CSS pixels: an A4 or Letter page on its side, less the margins. */
export const PRINT_WIDTH = 960;
