"use strict";
// Building blocks of every page. Text only ever enters the document as text nodes.

/** An element with these properties. Children may be text, elements, lists of them, or nothing. */
function el(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** A number to so many significant digits; a dash if there is none. */
function figure(value, digits = 6) {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e12) ? rounded.toExponential() : String(rounded);
}

const count = (value) => (value === null ? "–" : Math.round(Number(value)).toLocaleString("en-US"));

function duration(seconds) {
  if (!Number.isFinite(seconds)) return "–";
  if (seconds < 100) return `${figure(seconds, seconds < 1 ? 2 : 3)} s`;
  return seconds < 6000 ? `${figure(seconds / 60, 3)} min` : `${figure(seconds / 3600, 3)} h`;
}

const badge = (status) => el("span", { className: `badge ${status}` }, status);

const notice = (kind, text) => el("p", { className: `notice ${kind}` }, text);

/** Headline numbers, each given as a label, a value and a remark. */
function tiles(entries) {
  const tile = ([label, value, remark]) =>
    el("div", { className: "tile" }, el("dt", {}, label), el("dd", {}, value, remark && el("small", {}, remark)));
  return el("dl", { className: "tiles" }, entries.filter(Boolean).map(tile));
}

/** A heading that ends in # sets its column to the right, and one that ends in ? is dropped in a narrow window. */
function table(headings, rows) {
  const classes = headings.map((heading) => (heading.includes("#") ? "number " : "") + (heading.endsWith("?") ? "wide" : ""));
  const row = (tag, cells) => el("tr", {}, cells.map((cell, i) => el(tag, { className: classes[i] }, cell)));
  const head = el("thead", {}, row("th", headings.map((heading) => heading.replace(/[#?]+$/, ""))));
  return el("div", { className: "card scroll" }, el("table", {}, head, el("tbody", {}, rows.map((cells) => row("td", cells)))));
}

/** Nothing, if it would be empty. */
function section(title, ...content) {
  const parts = content.flat(Infinity).filter(Boolean);
  return parts.length > 0 && el("section", {}, el("h2", {}, title), parts);
}

/** Its content is built when it is first opened. */
function fold(title, build) {
  const details = el("details", {}, el("summary", {}, title));
  details.addEventListener("toggle", () => details.append(build()), { once: true });
  return details;
}
