// The rows, the tree of folders that holds them, and what is on show.

const VERDICTS = ["proved", "needs-annotation", "beyond-scope", "refuted"];
const { files, rows, cures } = JSON.parse(document.getElementById("data").textContent);
const filters = document.getElementById("filters");
const pane = document.getElementById("pane");

/** Strings among the children become text nodes, so no text is ever read as markup. */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const name in attributes) made.setAttribute(name, attributes[name]);
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

function counted(count, one, many) {
  return `${count} ${count === 1 ? one : many}`;
}

/** A folder, or a file if it is given `lines`. Its rows are in the order of their risk. */
function newNode(name, parent) {
  return { name, parent, children: new Map(), rows: [], expanded: false };
}

function buildTree() {
  let top = newNode("", null);
  const leaves = files.map(({ path, lines }) => {
    let node = top;
    for (const name of path.split("/")) {
      if (!node.children.has(name)) node.children.set(name, newNode(name, node));
      node = node.children.get(name);
    }
    return Object.assign(node, { lines });
  });
  for (const row of rows) {
    row.file = leaves[row.file];
    row.unsafe = row.operation.startsWith("unsafe-");
    for (let node = row.file; node; node = node.parent) node.rows.push(row);
  }
  // The folders that every path shares say nothing.
  const onlyChild = (node) => node.children.size === 1 && node.children.values().next().value;
  while (onlyChild(top) && !onlyChild(top).lines) top = onlyChild(top);
  return Object.assign(top, { name: "All files", parent: null, expanded: true });
}

/** Bugs, then unchecked accesses that are not proved, then all that is not proved. */
function risk(node) {
  const unproved = node.rows.filter((row) => row.verdict !== "proved");
  const count = (test) => unproved.filter(test).length;
  return [count((row) => row.verdict === "refuted"), count((row) => row.unsafe), unproved.length, node.rows.length];
}

/** Lists the nodes as the tree shows them, and gives each its path and depth. */
function arrange(node, path, depth, arranged) {
  arranged.push(Object.assign(node, { path, depth }));
  const ranked = [...node.children.values()].map((child) => ({ child, risk: risk(child) }));
  ranked.sort((a, b) => a.risk.map((count, at) => b.risk[at] - count).find(Boolean) ?? 0);
  for (const { child } of ranked) arrange(child, path + child.name + (child.lines ? "" : "/"), depth + 1, arranged);
  if (node.lines) node.inOrder = node.rows.toSorted((a, b) => a.line - b.line || a.column - b.column);
  return arranged;
}

const root = buildTree();
const nodes = arrange(root, "", 0, []);
/** `list` is the folder whose list was shown last, and `row` the access that was opened last. */
const shown = { node: root, list: root, row: null, explained: false };

function applyFilters() {
  const chosen = new FormData(filters);
  const verdicts = chosen.getAll("verdict");
  const [reason, status, unsafe] = ["reason", "status", "unsafe"].map((name) => chosen.get(name));
  const words = chosen.get("search").toLowerCase().split(/\s+/).filter(Boolean);
  for (const row of rows) {
    row.text ??= `${row.file.path} ${row.function ?? ""} ${row.operation} ${row.arguments}`.toLowerCase();
    row.matches =
      verdicts.includes(row.verdict) &&
      (!reason || row.reason === reason) &&
      (!status || row.status === status) &&
      (!unsafe || row.unsafe) &&
      words.every((word) => row.text.includes(word));
  }
  for (const node of nodes) node.matching = node.rows.filter((row) => row.matches);
}

/** The fragment of the page's address that shows a node, or a row of a file. */
function addressOf(node, row) {
  const path = node.path.split("/").map(encodeURIComponent).join("/");
  return row ? `#/${path}:${row.line}:${row.column}` : `#/${path}`;
}

function atAddress(fragment) {
  const [path, line, column] = fragment.split(":");
  const node = nodes.find((it) => addressOf(it) === path) ?? root;
  const row = node.inOrder?.find((it) => it.line === Number(line) && it.column === Number(column));
  return { node, row };
}

function badge(row, text = row.verdict) {
  return element("span", { class: `badge ${row.verdict}` }, text);
}

function statusTag(row) {
  return ["allowed", "baseline"].includes(row.status) && element("span", { class: "tag" }, row.status);
}

/** The top of the pane: where it is, with links to the folders above, and how much it shows. */
function paneHead(node, note) {
  const steps = [node.name];
  for (let above = node.parent; above; above = above.parent) {
    steps.unshift(element("a", { href: addressOf(above) }, above.name), " / ");
  }
  return element("div", { class: "pane-head" }, element("h2", {}, steps), element("span", { class: "muted" }, note));
}

