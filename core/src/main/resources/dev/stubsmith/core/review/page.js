// Start-up, navigation and the keyboard. The address holds the view, file and line, so that the
// browser's Back button returns from a link in the evidence.

const byId = (id) => document.getElementById(id);
const LIST_VIEWS = new Map([
  ["left", leftView],
  ["needless", needlessView],
  ["libraries", librariesView],
]);
const viewLinks = [...byId("views").children];
let shown = filtered();
let currentFile;

function fill(id, ...children) {
  byId(id).replaceChildren(element("div", {}, children));
}

function markCurrent(links, isCurrent) {
  for (const link of links) {
    if (isCurrent(link)) link.setAttribute("aria-current", "true");
    else link.removeAttribute("aria-current");
  }
}

/** Scrolls the list of files alone; scrollIntoView would move the page too. */
function revealCurrentFile() {
  const list = byId("files");
  const top = list.querySelector("[aria-current]")?.offsetTop;
  if (top < list.scrollTop || top > list.scrollTop + list.clientHeight - 24) {
    list.scrollTop = top - list.clientHeight / 2;
  }
}

function showView() {
  const address = new URLSearchParams(location.hash.slice(1));
  const view = LIST_VIEWS.has(address.get("view")) ? address.get("view") : "code";
  markCurrent(viewLinks, (link) => link.dataset.view === view);
  byId("files").hidden = view !== "code";
  if (view !== "code") {
    fill("content", LIST_VIEWS.get(view)(shown));
    return;
  }
  const files = filesOf(shown);
  const line = Number(address.get("line"));
  currentFile = sources.has(address.get("file"))
    ? address.get("file")
    : (files.find((file) => file === currentFile) ?? files[0]);
  markCurrent(byId("files").querySelectorAll("a"), (link) => link.title === currentFile);
  revealCurrentFile();
  fill("content", currentFile ? codeView(currentFile, shown, line) : emptyView("No annotation and no warning."));
  const target = byId("content").querySelector(`[data-line="${line}"]`);
  target?.classList.add("target");
  target?.focus({ preventScroll: true });
  target?.scrollIntoView({ block: "center" });
}

function navigate() {
  const contentTop = document.querySelector("main").offsetTop - byId("toolbar").offsetHeight;
  scrollTo(0, Math.min(scrollY, contentTop));
  byId("content").focus({ preventScroll: true });
  showView();
}

function showFiltered() {
  shown = filtered();
  byId("chart").replaceChildren(...[packageChart(shown.warnings, chooseFolder)].flat());
  fill("files", fileList(shown));
  const counts = { left: tally(shown.warnings).after, needless: shown.needless.length, libraries: shown.libraries.length };
  for (const link of viewLinks) {
    link.querySelector(".count")?.replaceChildren(String(counts[link.dataset.view]));
  }
  showView();
}

function applyFilters() {
  for (const name of Object.keys(filters)) filters[name] = byId(`${name}-filter`).value;
  // The open file stays only if it passes the new filters.
  if (new URLSearchParams(location.hash.slice(1)).has("file")) history.replaceState(null, "", "#view=code");
  showFiltered();
}

function chooseFolder(folder) {
  byId("file-filter").value = filters.file === folder ? "" : folder;
  applyFilters();
  byId("content").focus({ preventScroll: true });
}

function toggleTheme() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
}

/** Moves the focus to the next or previous annotation, warning or group. */
function moveToStop(step) {
  const stops = [...byId("content").querySelectorAll(".stop")];
  const from = document.activeElement;
  const side = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const beyond = byId("content").contains(from) ? stops.filter((stop) => from.compareDocumentPosition(stop) & side) : stops;
  beyond.at(step > 0 ? 0 : -1)?.focus();
}

function moveToFile(step) {
  const files = filesOf(shown);
  const next = files[files.indexOf(currentFile) + step];
  if (next) location.hash = addressOf(next);
}

/** Closes the evidence or the details that the focus is in or on. */
function closeFocused() {
  const focused = document.activeElement;
  const opener = focused.closest(".evidence")?.opener ?? focused.closest('[aria-expanded="true"]');
  const details = focused.closest("details");
  opener?.click();
  if (details) details.open = false;
  (opener ?? details?.firstChild)?.focus();
}

const KEYS = new Map([
  ["j", () => moveToStop(1)],
  ["k", () => moveToStop(-1)],
  ["n", () => moveToFile(1)],
  ["p", () => moveToFile(-1)],
  ["/", () => byId("file-filter").focus()],
  ["t", toggleTheme],
  ["Escape", closeFocused],
  ...viewLinks.map((link, i) => [String(i + 1), () => link.click()]),
]);

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("input, select")) {
    if (event.key === "Escape" || (event.key === "Enter" && event.target.matches("input"))) {
      event.preventDefault();
      byId("content").focus({ preventScroll: true });
    }
  } else if (KEYS.has(event.key)) {
    event.preventDefault();
    KEYS.get(event.key)();
  }
}

function start() {
  const standings = [...groupBy(data.annotations, (one) => one.standing)].map(([standing, own]) => [
    " ",
    span(`annotation ${standing}`, `${own.length} ${standing}`),
  ]);
  byId("totals").append(span("", plural(data.annotations.length, "annotation"), standings));
  byId("checkers").append(...data.checkers.map(checkerCard));
  const problem = (checker) => (text) => element("p", { className: "problem" }, `${checker.name}: ${text}`);
  fill("problems", data.checkers.map((checker) => checker.problems.map(problem(checker))));
  byId("checker-filter").append(...data.checkers.map((checker) => new Option(checker.name)));
  const names = [...new Set(data.annotations.map((one) => one.name))].sort();
  byId("annotation-filter").append(...names.map((name) => new Option(`@${name}`, name)));
  byId("file-filter").addEventListener("input", applyFilters);
  byId("checker-filter").addEventListener("change", applyFilters);
  byId("annotation-filter").addEventListener("change", applyFilters);
  byId("theme").addEventListener("click", toggleTheme);
  // The toolbar wraps in a narrow window, and the list of files sticks below it.
  const measure = () => document.body.style.setProperty("--toolbar", `${byId("toolbar").offsetHeight}px`);
  new ResizeObserver(measure).observe(byId("toolbar"));
  addEventListener("hashchange", navigate);
  document.addEventListener("keydown", onKey);
  showFiltered();
}

start();
