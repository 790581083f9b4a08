// The view of one source file, with its annotations in place and its warnings below their lines.

const CONTEXT_LINES = 4;
const SHORTEST_FOLD = 12;
const TOKEN_CLASSES = ["", "comment", "literal", "keyword"];
const FLAGGED = 4;
const KEYWORDS =
  "abstract assert boolean break byte case catch char class continue default do double else enum " +
  "extends false final finally float for if implements import instanceof int interface long native " +
  "new null package private protected public record return short static super switch synchronized " +
  "this throw throws transient true try var void volatile while";
// The groups are in the order of TOKEN_CLASSES.
const TOKEN = new RegExp(
  /(\/\/[^\r\n]*|\/\*[^]*?\*\/)|("""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*')/.source +
    `|\\b(${KEYWORDS.replaceAll(" ", "|")})\\b`,
  "g",
);

/** The start and end of each line, as javac counts lines. */
function linesOf(text) {
  const lines = [];
  let start = 0;
  for (const end of text.matchAll(/\r\n?|\n/g)) {
    lines.push({ start, end: end.index });
    start = end.index + end[0].length;
  }
  if (start < text.length) lines.push({ start, end: text.length });
  return lines;
}

/** For each character, its index in TOKEN_CLASSES, plus FLAGGED where a warning that is left points. */
function stylesOf(text, warnings) {
  const styles = new Uint8Array(text.length);
  for (const token of text.matchAll(TOKEN)) {
    styles.fill(token[1] ? 1 : token[2] ? 2 : 3, token.index, token.index + token[0].length);
  }
  const word = /[.(]?[\p{L}\p{N}_$]+|[^]/uy;
  for (const warning of warnings.filter((one) => one.state !== "removed")) {
    word.lastIndex = warning.offset;
    const end = word.test(text) ? word.lastIndex : 0;
    for (let at = warning.offset; at < end; at++) styles[at] |= FLAGGED;
  }
  return styles;
}

function styledText(text, styles, from, to) {
  const pieces = [];
  for (let start = from, end = from; start < to; start = end) {
    while (end < to && styles[end] === styles[start]) end++;
    const classes = TOKEN_CLASSES[styles[start] % FLAGGED] + (styles[start] >= FLAGGED ? " flagged" : "");
    pieces.push(classes ? span(classes, text.slice(start, end)) : text.slice(start, end));
  }
  return pieces;
}

function warningNote(warning) {
  const details = warning.message.split("\n").slice(1).join("\n");
  return element(
    "details",
    { className: `note ${warning.state}` },
    element(
      "summary",
      { className: "stop" },
      span("state", warning.state),
      span("message", element("code", {}, `[${warning.key}] `), headline(warning)),
    ),
    element("pre", {}, details.trim() ? details : `Reported by ${warning.checker}.`),
    warning.cause && [element("b", {}, `Likely cause: ${warning.cause.title}`), reasonView(warning.cause.reason)],
  );
}

function needlessNote(suppression) {
  return element(
    "div",
    { className: "note needless stop", tabIndex: 0 },
    span("state", "needless"),
    element("code", {}, `"${suppression.string}"`),
    ` hides no warning of ${suppression.checker} any more`,
  );
}

/** The lines of a file, each with the annotations and notes that belong to it. */
function markedLines(file, shown) {
  const lines = linesOf(sources.get(file)).map((line) => ({ ...line, annotations: [], notes: [] }));
  const own = (items) => items.filter((one) => one.file === file);
  const placed = own(shown.annotations).filter((one) => !one.unplaced);
  let index = 0;
  for (const annotation of placed.sort((a, b) => a.offset - b.offset)) {
    while (index + 1 < lines.length && lines[index + 1].start <= annotation.offset) index++;
    // Members that share a declaration share its annotation.
    const { annotations } = lines[index];
    if (!annotations.some((one) => one.offset === annotation.offset && one.text === annotation.text)) {
      annotations.push(annotation);
    }
  }
  const notesAt = (line) => lines[Math.min(Math.max(line, 1), lines.length) - 1].notes;
  for (const warning of own(shown.warnings)) notesAt(warning.line).push(warningNote(warning));
  for (const one of own(shown.needless)) notesAt(one.line).push(needlessNote(one));
  return lines;
}

function lineRows(text, styles, line, number) {
  const indent = /^[ \t]*/.exec(text.slice(line.start, line.end))[0];
  const rows = [];
  const pieces = [];
  let at = line.start;
  line.annotations.forEach((annotation, i) => {
    const button = annotationButton(annotation);
    if (annotation.ownLine) {
      rows.push(element("div", { className: `line inserted ${annotation.standing}` }, span("text", indent, button)));
    } else {
      const isLastHere = line.annotations[i + 1]?.offset !== annotation.offset;
      const before = styledText(text, styles, at, annotation.offset);
      const touches = before.length > 0 && /[^\s(<.]/.test(text[annotation.offset - 1]);
      pieces.push(before, touches && " ", button, " ", isLastHere && annotation.suffix);
      at = annotation.offset;
    }
  });
  const row = element("div", { className: "line", tabIndex: -1 }, span("text", pieces, styledText(text, styles, at, line.end)));
  row.dataset.line = number;
  return [...rows, row, ...line.notes];
}

/** A file's code. Long stretches without an annotation, a note or the target line are folded. */
function codeView(file, shown, target) {
  const text = sources.get(file);
  const styles = stylesOf(text, shown.warnings.filter((one) => one.file === file));
  const lines = markedLines(file, shown);
  const open = new Uint8Array(lines.length);
  lines.forEach((line, i) => {
    if (line.annotations.length || line.notes.length || i + 1 === target) {
      open.fill(1, Math.max(0, i - CONTEXT_LINES), i + 1 + 2 * CONTEXT_LINES);
    }
  });
  const rows = (from, to) =>
    element("div", {}, lines.slice(from, to).map((line, i) => lineRows(text, styles, line, from + i + 1)));
  const fold = (from, to) => {
    const button = element("button", { type: "button", className: "fold" }, `Show lines ${from + 1} to ${to}`);
    button.addEventListener("click", () => {
      const unfolded = rows(from, to);
      button.replaceWith(unfolded);
      unfolded.firstChild.focus({ preventScroll: true });
    });
    return button;
  };
  const parts = [];
  for (let from = 0, to = 0; from < lines.length; from = to) {
    while (to < lines.length && open[to] === open[from]) to++;
    parts.push(open[from] || to - from < SHORTEST_FOLD ? rows(from, to) : fold(from, to));
  }
  const unplaced = shown.annotations.filter((one) => one.file === file && one.unplaced);
  return [element("h2", {}, file), unplaced.map(annotationEntry), parts];
}
