// One file's text, with each access marked where it is written and labelled at the end of its line.

const BLOCK = 50;
const LINE_PIXELS = 20;
/** A character, a string, a comment, or the head of a definition. It sees one line at a time. */
const TOKEN = /#\\.|#;|(?<string>"(?:[^"\\]|\\.)*"?)|(?<comment>;.*)|(?<=[(\[])(?<keyword>define[^\s()\[\]]*|lambda|λ)(?=[\s(\[]|$)/g;

function highlighted(text) {
  const parts = [];
  let copied = 0;
  for (const token of text.matchAll(TOKEN)) {
    const kind = Object.keys(token.groups).find((name) => token.groups[name]);
    if (!kind) continue;
    parts.push(text.slice(copied, token.index), element("span", { class: kind }, token[0]));
    copied = token.index + token[0].length;
  }
  return [...parts, text.slice(copied)];
}

/** Columns count characters, where a string's indices count UTF-16 units. */
function markedCode(text, onLine) {
  const characters = onLine.length > 0 ? Array.from(text) : [text];
  const parts = [];
  let copied = 0;
  for (const row of onLine) {
    const start = Math.max(copied, row.column - 1);
    const end = Math.max(start, row.column - 1 + row.width);
    const attributes = {
      type: "button",
      class: `mark ${row.verdict}${row.matches ? "" : " dimmed"}`,
      title: `${row.verdict}: ${row.reason}`,
      "aria-expanded": false,
    };
    row.mark = Object.assign(element("button", attributes, characters.slice(start, end).join("")), { row });
    parts.push(highlighted(characters.slice(copied, start).join("")), row.mark);
    copied = end;
  }
  parts.push(highlighted(characters.slice(copied).join("")));
  return element("span", { class: "code" }, parts.flat());
}

function labels(matching) {
  const alike = Map.groupBy(matching, (row) => `${row.verdict} · ${row.reason}${statusTag(row) ? ` · ${row.status}` : ""}`);
  const label = ([text, [row, ...others]]) =>
    Object.assign(badge(row, others.length > 0 ? `${text} ×${others.length + 1}` : text), { row });
  return element("span", { class: "labels" }, [...alike].map(label));
}

function sourceLine(text, number, onLine) {
  const line = element("div", { class: "line", "data-number": number }, markedCode(text, onLine));
  const matching = onLine.filter((row) => row.matches);
  if (matching.length > 0) {
    line.classList.add("flagged", VERDICTS.findLast((verdict) => matching.some((row) => row.verdict === verdict)));
    line.append(labels(matching));
  }
  return line;
}

/** A block's lines are made when it nears the screen, or when one of its accesses is opened. */
const nearScreen = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && entry.target.fill()),
  { rootMargin: "1000px" },
);
/** A file of up to this many blocks is made at once, so that the browser's search sees all of it. */
const EAGER_BLOCKS = 40;

function drawSource(file) {
  const byLine = Map.groupBy(file.inOrder, (row) => row.line);
  const blocks = [];
  for (let first = 0; first < file.lines.length; first += BLOCK) {
    const texts = file.lines.slice(first, first + BLOCK);
    const height = texts.length * LINE_PIXELS;
    const block = element("div", { class: "block", style: `min-height: ${height}px; contain-intrinsic-height: auto ${height}px` });
    const line = (text, at) => sourceLine(text, first + at + 1, byLine.get(first + at + 1) ?? []);
    block.fill = () => block.hasChildNodes() || block.append(...texts.map(line));
    blocks.push(block);
  }
  nearScreen.disconnect();
  blocks.forEach((block) => (blocks.length > EAGER_BLOCKS ? nearScreen.observe(block) : block.fill()));
  const all = counted(file.rows.length, "access", "accesses");
  const note = file.matching.length < file.rows.length ? `${file.matching.length} of ${all}` : all;
  pane.replaceChildren(paneHead(file, note), element("div", { class: "source" }, blocks));
}

function markOf(row) {
  pane.querySelector(".source").children[Math.floor((row.line - 1) / BLOCK)].fill();
  return row.mark;
}

/** The next matching access in the source's order, going on to the next file in the tree. */
function neighbour(direction) {
  const ordered = nodes.flatMap((node) => node.inOrder ?? []);
  const isHere = shown.row?.file === shown.node;
  const edge = shown.node.inOrder.at(direction > 0 ? 0 : -1);
  let index = isHere ? ordered.indexOf(shown.row) + direction : ordered.indexOf(edge);
  while (ordered[index] && !ordered[index].matches) index += direction;
  return ordered[index];
}

