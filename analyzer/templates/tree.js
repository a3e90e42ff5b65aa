// The folders and files that have a matching access, the riskiest first.

const tree = document.getElementById("tree");
const FIRST_LINES = 30;

function isVisible(node) {
  return !node.parent || (node.matching.length > 0 && node.parent.expanded && isVisible(node.parent));
}

function treeItem(node) {
  const counts = VERDICTS.map((verdict) => [verdict, node.matching.filter((row) => row.verdict === verdict).length]);
  const present = counts.filter(([, count]) => count > 0);
  const item = element(
    "a",
    {
      href: addressOf(node),
      role: "treeitem",
      tabindex: -1,
      style: `--depth: ${node.depth}`,
      title: `${node.path || node.name}: ${present.map(([verdict, count]) => `${count} ${verdict}`).join(", ")}`,
      "aria-level": node.depth + 1,
      "aria-selected": node === shown.node,
    },
    element("span", { class: "fold", "aria-hidden": true }),
    element("span", { class: "name" }, node.name),
    element("span", { class: "count" }, String(node.matching.length)),
    element("span", { class: "bar" }, present.map(([verdict, count]) => element("span", { class: verdict, style: `flex-grow: ${count}` }))),
  );
  if (!node.lines) item.setAttribute("aria-expanded", node.expanded);
  return Object.assign(item, { node });
}

function itemOf(node) {
  return [...tree.children].find((item) => item.node === node);
}

function drawTree() {
  const focused = tree.contains(document.activeElement) && document.activeElement.node;
  tree.replaceChildren(...nodes.filter(isVisible).map(treeItem));
  // The tree is one stop for Tab, however many files it has.
  const current = itemOf(focused || shown.node) ?? tree.firstChild;
  current.tabIndex = 0;
  if (focused) current.focus({ preventScroll: true });
}

/** Unfolds the way to a node, and scrolls the tree but not the page. */
function revealInTree(node) {
  for (let above = node; above; above = above.parent) above.expanded = true;
  drawTree();
  const [item, frame] = [itemOf(node)?.getBoundingClientRect(), tree.getBoundingClientRect()];
  if (item && (item.top < frame.top || item.bottom > frame.bottom)) {
    tree.scrollTop += item.top - frame.top - frame.height / 2;
  }
}

/** A first view that reaches some files: the riskiest folders are unfolded while there is room. */
function unfoldRiskiest() {
  let lines = 1 + root.children.size;
  for (const node of nodes) {
    if (node.expanded || !node.parent?.expanded) continue;
    if (lines + node.children.size > FIRST_LINES) break;
    lines += node.children.size;
    node.expanded = true;
  }
}

function fold(node, expanded) {
  node.expanded = expanded;
  drawTree();
}

tree.addEventListener("click", (event) => {
  const node = event.target.closest("a")?.node;
  if (node && !node.lines && (event.target.matches(".fold") || node === shown.node)) {
    event.preventDefault();
    fold(node, !node.expanded);
  }
});

tree.addEventListener("keydown", (event) => {
  const item = event.target;
  const isFolder = item.hasAttribute("aria-expanded");
  const moves = {
    ArrowDown: () => item.nextElementSibling?.focus(),
    ArrowUp: () => item.previousElementSibling?.focus(),
    ArrowRight: () => isFolder && fold(item.node, true),
    ArrowLeft: () => (isFolder && item.node.expanded ? fold(item.node, false) : itemOf(item.node.parent)?.focus()),
    Home: () => tree.firstChild.focus(),
    End: () => tree.lastChild.focus(),
  };
  if (item.node && !event.altKey && Object.hasOwn(moves, event.key)) {
    event.preventDefault();
    moves[event.key]();
  }
});

