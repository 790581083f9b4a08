"use strict";
// The page's data, the filters over it, and the elements that several views share.

const data = JSON.parse(document.getElementById("data").textContent);
const sources = new Map(data.files.map((file) => [file.name, file.text]));
const filters = { checker: "", annotation: "", file: "" };

/** An element with these properties. A child that is a string becomes text, never markup. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat(Infinity)) {
    if (child) node.append(child);
  }
  return node;
}

function span(className, ...children) {
  return element("span", { className }, children);
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function plural(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

const baseName = (file) => file.slice(file.lastIndexOf("/") + 1);
const folderOf = (file) => file.slice(0, file.lastIndexOf("/") + 1);
const packageOf = (file) => folderOf(file).slice(0, -1).replaceAll("/", ".") || "(default package)";

/** How many of the warnings are in each state, and were there before and after. */
function tally(warnings) {
  const counts = { left: 0, added: 0, removed: 0 };
  for (const warning of warnings) counts[warning.state]++;
  return { ...counts, before: counts.left + counts.removed, after: counts.left + counts.added };
}

/** What passes the filters. An annotation filter keeps the files that have that annotation. */
function filtered() {
  const part = filters.file.toLowerCase();
  const inFile = (name) => name.toLowerCase().includes(part);
  const annotations = data.annotations.filter(
    (one) =>
      inFile(one.file || one.claim) &&
      (!filters.checker || one.checkers.includes(filters.checker)) &&
      (!filters.annotation || one.name === filters.annotation),
  );
  const annotated = new Set(annotations.map((one) => one.file));
  const passes = (one) =>
    inFile(one.file) &&
    (!filters.checker || one.checker === filters.checker) &&
    (!filters.annotation || annotated.has(one.file));
  return {
    annotations: annotations.filter((one) => sources.has(one.file)),
    libraries: annotations.filter((one) => !sources.has(one.file)),
    warnings: data.warnings.filter(passes),
    needless: data.needless.filter(passes),
  };
}

function addressOf(file, line) {
  return "#" + new URLSearchParams(line ? { file, line } : { file });
}

/** A link to a line; plain text if the page does not have the file. */
function position(file, line) {
  const label = baseName(file) + (line ? `:${line}` : "");
  return sources.has(file)
    ? element("a", { href: addressOf(file, line), title: file }, label)
    : span("faint", label);
}

function stepList(tag, steps) {
  const item = (step) => element("li", {}, `${step.action} at `, position(step.file, step.line));
  return element(tag, { className: "chain" }, steps.map(item));
}

function reasonView(reason) {
  const [first] = reason.chains;
  const repeats =
    reason.chains.length === 1 &&
    first.length === 1 &&
    reason.summary === `${first[0].action} at ${baseName(first[0].file)}:${first[0].line}`;
  return element(
    "div",
    { className: "reason" },
    !repeats && element("p", {}, reason.summary),
    reason.chains.map((chain) => stepList(chain.length > 1 ? "ol" : "ul", chain)),
    reason.contracts.length > 0 &&
      element("p", { className: "faint" }, `Trusts ${reason.contracts.join(", ")}`),
  );
}

const STANDINGS = {
  proved: "Proved",
  proposed: "Proposed, not proved: the checker verifies it",
  given: "From the given stubs",
};

function servedLine(site) {
  return element("li", {}, position(site.file, site.line), `, which ${site.action}`);
}

function evidenceView(annotation) {
  return element(
    "div",
    { className: `evidence ${annotation.standing}` },
    element("p", {}, span("state", STANDINGS[annotation.standing]), element("code", {}, annotation.claim)),
    reasonView(annotation.reason),
    annotation.serves?.length > 0 && [
      element("p", {}, "It serves:"),
      element("ul", { className: "chain" }, annotation.serves.map(servedLine)),
    ],
    annotation.needs.length > 0 &&
      element("p", { className: "faint" }, `Needs ${annotation.needs.join("; ")}`),
  );
}

/** An annotation as a button, which opens its evidence below the line or entry that holds it. */
function annotationButton(annotation) {
  const button = element(
    "button",
    { type: "button", className: `annotation stop ${annotation.standing}`, title: STANDINGS[annotation.standing] },
    annotation.text,
  );
  let evidence = null;
  button.setAttribute("aria-expanded", "false");
  button.addEventListener("click", () => {
    if (evidence) {
      evidence.remove();
      evidence = null;
    } else {
      evidence = evidenceView(annotation);
      evidence.opener = button;
      button.closest(".line, .entry").after(evidence);
    }
    button.setAttribute("aria-expanded", String(evidence !== null));
  });
  return button;
}

/** An annotation that is not shown in code, with the member that it is on. */
function annotationEntry(annotation) {
  const why = annotation.unplaced ? `; only in stubs, since ${annotation.unplaced}` : "";
  const place = annotation.claim.slice(annotation.text.length);
  return element("div", { className: "entry" }, annotationButton(annotation), span("faint", place + why));
}

/** A warning's first line; empty where the checker only repeats the key. */
function headline(warning) {
  const first = warning.message.split("\n", 1)[0];
  return first === `[${warning.key}]` ? "" : first;
}
