// Why one access has its verdict, shown under its line.

/** What is between backticks is code. */
function prose(text) {
  return text.split("`").map((part, at) => (at % 2 === 1 ? element("code", {}, part) : part));
}

function sentence(text) {
  return prose(text[0].toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : "."));
}

function section(heading, ...children) {
  return element("div", {}, element("h4", {}, prose(heading)), ...children);
}

function boundPanel(row, { goal, holds, standing, facts }, side) {
  return element(
    "div",
    { class: `bound ${holds ? "proved" : row.verdict}` },
    element("b", {}, `${side} bound `),
    element("code", {}, goal),
    ` ${standing}`,
    facts.length > 0 && element("ul", {}, facts.map((fact) => element("li", {}, prose(fact)))),
  );
}

function casePanel(row, { caller, bounds }, index) {
  const panels = element("div", { class: "bounds" }, bounds.map((bound, at) => boundPanel(row, bound, ["Lower", "Upper"][at])));
  if (caller) return section(`Reached from ${caller}`, panels);
  return row.cases.length > 1 ? section(`Way ${index + 1} of reaching it`, panels) : panels;
}

function explanationPanel(row) {
  const heading = element("h3", {}, element("code", {}, row.operation), row.function && [" in ", element("code", {}, row.function)]);
  const close = element("button", { type: "button", class: "close" }, "Close");
  return element(
    "section",
    { class: `explanation ${row.verdict}`, id: "explanation", "aria-label": "Explanation" },
    element("div", { class: "title" }, badge(row), heading, element("span", { class: "tag" }, row.reason), statusTag(row), close),
    element("div", {}, row.notes.map((note) => element("p", {}, sentence(note)))),
    row.cases.map((it, index) => casePanel(row, it, index)),
    row.omitted > 0 && element("p", { class: "muted" }, `${counted(row.omitted, "more way", "more ways")} of reaching it not shown.`),
    row.annotation && section("Proved if", element("code", { class: "condition" }, row.annotation)),
    Object.hasOwn(cures, row.reason) && section("What to do", element("p", {}, prose(cures[row.reason]))),
  );
}

function closeExplanation() {
  document.getElementById("explanation")?.remove();
  shown.row?.mark?.setAttribute("aria-expanded", false);
  shown.row?.mark?.removeAttribute("aria-describedby");
  shown.explained = false;
}

function openExplanation(row) {
  closeExplanation();
  Object.assign(shown, { row, explained: true });
  const [mark, panel] = [markOf(row), explanationPanel(row)];
  mark.setAttribute("aria-expanded", true);
  mark.setAttribute("aria-describedby", panel.id);
  mark.closest(".line").after(panel);
  return panel;
}

