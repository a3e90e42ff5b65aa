// The matching accesses of a folder, the riskiest first, drawn a page at a time.

const PAGE = 100;

function listItem(row) {
  const within = row.function ? ` in ${row.function}` : "";
  const call = `(${`${row.operation} ${row.arguments}`.trim()}${row.operation.endsWith("!") ? " …" : ""})`;
  const item = element(
    "a",
    { class: "item", href: addressOf(row.file, row) },
    badge(row),
    element("code", {}, call),
    statusTag(row) || element("span", {}),
    element("span", { class: "why" }, row.reason),
    element("span", { class: "where" }, `${row.file.path}:${row.line}:${row.column}${within}`),
  );
  return Object.assign(item, { row });
}

function drawList(folder) {
  const note = `${counted(folder.matching.length, "access", "accesses")}, riskiest first`;
  const more = element("button", { class: "more", type: "button" });
  more.addEventListener("click", () => itemAt(pane.querySelectorAll(".item").length).focus());
  pane.replaceChildren(paneHead(folder, note), element("div", { class: "items" }), more);
  itemAt(0);
  if (folder.matching.length === 0) {
    pane.append(element("p", { class: "nothing" }, rows.length > 0 ? "No access matches the filters." : "No accesses."));
  }
}

/** Draws as many more pages as it takes to reach an item. */
function itemAt(index) {
  const [items, more, { matching }] = [pane.querySelector(".items"), pane.querySelector(".more"), shown.node];
  const end = (Math.floor(index / PAGE) + 1) * PAGE;
  for (const row of matching.slice(items.childElementCount, end)) items.append(listItem(row));
  const left = matching.length - items.childElementCount;
  more.textContent = `Show ${Math.min(left, PAGE)} more of ${left}`;
  more.hidden = left === 0;
  return items.children[index];
}

function stepInList(direction) {
  const index = shown.node.matching.indexOf(document.activeElement.row);
  const item = itemAt(Math.max(0, index + direction));
  item?.focus({ preventScroll: true });
  item?.scrollIntoView({ block: "nearest" });
}

