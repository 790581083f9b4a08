// The summary at the top, the list of files, and the views that are lists.

function checkerCard(checker) {
  const counts = tally(data.warnings.filter((one) => one.checker === checker.name));
  return element(
    "div",
    { className: "card" },
    element("h2", {}, checker.name),
    element("p", { className: "change", title: "Warnings before and after" }, `${counts.before} → ${counts.after}`),
    element("p", { className: "faint" }, `${counts.removed} removed, ${counts.added} added`),
  );
}

/** One bar for each package, the one with the most warnings first. A click filters by its folder. */
function packageChart(warnings, chooseFolder) {
  const packages = [...groupBy(warnings, (one) => folderOf(one.file))].sort((a, b) => b[1].length - a[1].length);
  if (packages.length === 0) return span("faint", "No warnings.");
  return packages.map(([folder, own]) => {
    const counts = tally(own);
    const bar = span("bar");
    for (const state of ["left", "added", "removed"]) {
      bar.appendChild(span(state)).style.width = `${(100 * counts[state]) / packages[0][1].length}%`;
    }
    const title = `${packageOf(folder)}: ${counts.left} left, ${counts.added} added, ${counts.removed} removed`;
    return element(
      "button",
      { type: "button", className: "package", title, onclick: () => chooseFolder(folder) },
      span("", packageOf(folder)),
      bar,
      span("", `${counts.before} → ${counts.after}`),
    );
  });
}

/** The files that have something to show, by folder and name. */
function filesOf(shown) {
  const names = new Set([...shown.annotations, ...shown.warnings, ...shown.needless].map((one) => one.file));
  const order = (file) => `${folderOf(file)}\0${baseName(file)}`;
  return [...names].filter((name) => sources.has(name)).sort((a, b) => (order(a) < order(b) ? -1 : 1));
}

function fileList(shown) {
  const annotations = groupBy(shown.annotations, (one) => one.file);
  const warnings = groupBy(shown.warnings, (one) => one.file);
  const badge = (className, sign, count, title) =>
    count > 0 && element("span", { className: `tally ${className}`, title }, sign + count);
  const link = (file) => {
    const counts = tally(warnings.get(file) ?? []);
    return element(
      "a",
      { href: addressOf(file), title: file },
      span("", baseName(file)),
      badge("proved", "@", annotations.get(file)?.length, "annotations"),
      badge("removed", "−", counts.removed, "warnings removed"),
      badge("added", "+", counts.added, "warnings added"),
      badge("left", "!", counts.left, "warnings left"),
    );
  };
  return [...groupBy(filesOf(shown), packageOf)].map(([name, files]) => [element("h3", {}, name), files.map(link)]);
}

function sourceLine(file, number) {
  const text = sources.get(file) ?? "";
  return text.split(/\r\n?|\n/, number)[number - 1]?.trim();
}

function warningItem(warning) {
  return element(
    "li",
    {},
    position(warning.file, warning.line),
    " ",
    warning.state === "added" && span("state added", "added"),
    `[${warning.key}] ${headline(warning)}`,
    element("code", {}, sourceLine(warning.file, warning.line)),
  );
}

/** A group of warnings, whose content is built when it is first opened. */
function warningGroup(title, warnings) {
  const { cause, checker } = warnings[0];
  const group = element(
    "details",
    { className: "group left" },
    element("summary", { className: "stop" }, span("state", String(warnings.length)), title, span("faint", ` ${checker}`)),
  );
  const fill = () =>
    group.append(element("div", {}, cause && reasonView(cause.reason), element("ul", {}, warnings.map(warningItem))));
  group.addEventListener("toggle", fill, { once: true });
  return group;
}

/** The warnings that are left: by their cause where one is known, else by their key. */
function leftView(shown) {
  const left = shown.warnings.filter((one) => one.state !== "removed");
  const section = (heading, warnings, titleOf) =>
    warnings.length > 0 && [
      element("h2", {}, `${heading} (${warnings.length})`),
      [...groupBy(warnings, (one) => `${one.checker} ${titleOf(one)}`).values()]
        .sort((a, b) => b.length - a.length)
        .map((own) => warningGroup(titleOf(own[0]), own)),
    ];
  return left.length === 0
    ? emptyView("No warning is left.")
    : [
        section("By likely cause", left.filter((one) => one.cause), (one) => one.cause.title),
        section("No cause known: by message key", left.filter((one) => !one.cause), (one) => one.key),
      ];
}

function needlessView(shown) {
  const entry = (one) => {
    const link = position(one.file, one.line);
    link.classList.add("stop");
    const string = element("code", {}, ` @SuppressWarnings("${one.string}") `);
    return element("div", { className: "entry" }, link, string, span("faint", one.checker));
  };
  return shown.needless.length === 0
    ? emptyView("The annotations make no suppression needless.")
    : [element("h2", {}, "These hid a warning, and with the annotations hide none"), shown.needless.map(entry)];
}

function librariesView(shown) {
  return shown.libraries.length === 0
    ? emptyView("No annotation is on a library's member.")
    : [element("h2", {}, "Annotations on members without source, which stay in stubs"), shown.libraries.map(annotationEntry)];
}

function emptyView(text) {
  const isFiltered = Object.values(filters).some(Boolean);
  return element("p", { className: "empty" }, isFiltered ? "Nothing here passes the filters." : text);
}
