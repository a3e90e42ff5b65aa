// What the address, the filters, the pointer and the keys do.

const explorer = document.getElementById("explorer");
const themeButton = document.getElementById("theme");
const keysDialog = document.getElementById("keys");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function drawPane() {
  if (!shown.node.lines) return drawList(shown.node);
  drawSource(shown.node);
  if (shown.explained) openExplanation(shown.row);
}

function refresh() {
  applyFilters();
  document.getElementById("matches").textContent = `${root.matching.length} of ${rows.length}`;
  drawTree();
  drawPane();
}

function show(node, row) {
  const previous = shown.node;
  if (node !== previous) {
    closeExplanation();
    Object.assign(shown, { node }, node.lines ? {} : { list: node });
    revealInTree(node);
    drawPane();
    if (pane.getBoundingClientRect().top < 0) explorer.scrollIntoView();
  }
  if (row) {
    const panel = openExplanation(row);
    panel.scrollIntoView({ block: node === previous ? "nearest" : "center" });
    row.mark.scrollIntoView({ block: "nearest" });
    row.mark.focus({ preventScroll: true });
  } else if (node.lines) {
    closeExplanation();
  } else if (previous.lines && !tree.contains(document.activeElement)) {
    // Back in a list, the reader carries on from the access that was opened last.
    const item = itemAt(Math.max(0, node.matching.indexOf(shown.row)));
    item?.focus({ preventScroll: true });
    item?.scrollIntoView({ block: "center" });
  }
}

/** Moves without adding to the history, so that Back returns to the list. */
function visit(node, row) {
  history.replaceState(null, "", addressOf(node, row));
  show(node, row);
}

function followAddress() {
  const { node, row } = atAddress(location.hash);
  show(node, row);
}

function dismissExplanation() {
  visit(shown.node);
  shown.row.mark.focus({ preventScroll: true });
}

function step(direction) {
  if (!shown.node.lines) return stepInList(direction);
  const row = neighbour(direction);
  if (row) visit(row.file, row);
}

function goUp() {
  if (shown.explained) dismissExplanation();
  else location.hash = addressOf(shown.node.lines ? shown.list : (shown.node.parent ?? root));
}

/** Lists every file's accesses under the filters that `choose` sets. */
function listOnly(choose) {
  filters.reset();
  choose(filters.elements);
  refresh();
  location.hash = addressOf(root);
  explorer.scrollIntoView();
}

function isDark() {
  return (document.documentElement.dataset.theme ?? (prefersDark.matches ? "dark" : "light")) === "dark";
}

function labelTheme() {
  themeButton.textContent = isDark() ? "Light" : "Dark";
}

function switchTheme() {
  document.documentElement.dataset.theme = isDark() ? "light" : "dark";
  labelTheme();
}

const KEYS = new Map([
  ["j", () => step(1)],
  ["k", () => step(-1)],
  ["Escape", goUp],
  ["f", () => tree.querySelector("[tabindex='0']").focus()],
  ["u", () => filters.elements.unsafe.click()],
  ["/", () => filters.elements.search.focus()],
  ["t", switchTheme],
  ["?", () => keysDialog.showModal()],
  ...VERDICTS.map((_, at) => [String(at + 1), () => filters.elements.verdict[at].click()]),
]);

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || keysDialog.open) return;
  if (event.target.matches("select, input[type='search']")) {
    if (event.key === "Escape") event.target.blur();
  } else if (KEYS.has(event.key)) {
    event.preventDefault();
    KEYS.get(event.key)();
  }
});

pane.addEventListener("click", ({ target }) => {
  const row = target.closest(".mark, .labels .badge")?.row;
  if (target.matches(".close") || (shown.explained && row === shown.row)) dismissExplanation();
  else if (row) visit(row.file, row);
});

filters.addEventListener("input", refresh);
filters.addEventListener("submit", (event) => {
  event.preventDefault();
  step(1);
});
document.getElementById("clear").addEventListener("click", () => {
  filters.reset();
  refresh();
});
for (const button of document.querySelectorAll("[data-reason]")) {
  button.addEventListener("click", () => listOnly((fields) => (fields.reason.value = button.dataset.reason)));
}
document.getElementById("show-unchecked")?.addEventListener("click", () =>
  listOnly((fields) => {
    fields.unsafe.checked = true;
    fields.verdict[VERDICTS.indexOf("proved")].checked = false;
  }),
);
document.getElementById("show-keys").addEventListener("click", () => keysDialog.showModal());
themeButton.addEventListener("click", switchTheme);
prefersDark.addEventListener("change", labelTheme);
addEventListener("hashchange", followAddress);

// What sticks under the filters needs their height, which changes as they wrap.
function measureFilters() {
  const height = getComputedStyle(filters).position === "sticky" ? filters.offsetHeight : 0;
  explorer.style.setProperty("--filters", `${height}px`);
}
new ResizeObserver(measureFilters).observe(filters);

labelTheme();
measureFilters();
unfoldRiskiest();
refresh();
followAddress();
