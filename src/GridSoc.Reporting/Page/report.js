"use strict";
// Sorts and searches the regional tables, of which each level has one.
const tables = [...document.querySelectorAll("#regional table")];
const land = document.getElementById("land");
const filter = document.getElementById("filter");
const names = new Intl.Collator(document.documentElement.lang, { numeric: true });

const showRows = () => {
  const text = filter.value.trim().toLowerCase();
  const isFound = (cell) => !("value" in cell.dataset) && cell.textContent.toLowerCase().includes(text);
  for (const table of tables) {
    const rows = [...table.tBodies[0].rows];
    for (const row of rows) row.hidden = (land && row.dataset.land !== land.value) || ![...row.cells].some(isFound);
    table.parentElement.hidden = rows.every((row) => row.hidden);
  }
  // The controls are not printed, so the page says what they chose.
  document.getElementById("chosen").textContent = [land?.selectedOptions[0].text, text].filter(Boolean).join(" · ");
};

// Names start from A and numbers from the largest. Empty cells stay last either way.
const sortBy = (table, column) => {
  const body = table.tBodies[0];
  const headings = [...table.tHead.rows[0].cells];
  const isText = !("value" in body.rows[0].cells[column].dataset);
  const now = headings[column].getAttribute("aria-sort");
  const rising = now ? now === "descending" : isText;
  for (const heading of headings) heading.removeAttribute("aria-sort");
  headings[column].setAttribute("aria-sort", rising ? "ascending" : "descending");
  const sign = rising ? 1 : -1;
  const compare = (a, b) => {
    if (isText) return sign * names.compare(a.textContent, b.textContent);
    const x = parseFloat(a.dataset.value), y = parseFloat(b.dataset.value);
    return isNaN(x) || isNaN(y) ? isNaN(x) - isNaN(y) : sign * (x - y);
  };
  body.append(...[...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column])));
};

for (const table of tables) {
  [...table.tHead.rows[0].cells].forEach((heading, column) => {
    // A browser does not repeat a button at the top of each printed sheet, so the heading itself takes the keys.
    heading.tabIndex = 0;
    heading.addEventListener("click", () => sortBy(table, column));
    heading.addEventListener("keydown", (event) => event.key === "Enter" && sortBy(table, column));
  });
}
if (tables.length > 0) {
  land?.addEventListener("change", showRows);
  filter.addEventListener("input", showRows);
  // After Back, a browser puts the reader's choice into the box again, and fires no "change".
  window.addEventListener("pageshow", showRows);
  showRows();
}
