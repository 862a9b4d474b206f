"use strict";
const table = document.querySelector("#regions, #by-region");
if (table) {
  const body = table.tBodies[0];
  const headings = [...table.tHead.rows[0].cells];
  const land = document.getElementById("land");
  const names = new Intl.Collator(undefined, { numeric: true });

  const showLand = () => {
    for (const row of body.rows) row.hidden = row.dataset.land !== land.value;
  };

  // Names start from A and numbers from the largest. Empty cells stay last either way.
  const sortBy = (column) => {
    const now = headings[column].getAttribute("aria-sort");
    const rising = now ? now === "descending" : column === 0;
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[column].setAttribute("aria-sort", rising ? "ascending" : "descending");
    const sign = rising ? 1 : -1;
    const compare = (a, b) => {
      if (column === 0) return sign * names.compare(a.textContent, b.textContent);
      const x = parseFloat(a.dataset.value), y = parseFloat(b.dataset.value);
      return isNaN(x) || isNaN(y) ? isNaN(x) - isNaN(y) : sign * (x - y);
    };
    // Groups stay apart from the regions that they hold.
    const level = (row) => Number(!row.classList.contains("group"));
    body.append(...[...body.rows].sort((a, b) => level(a) - level(b) || compare(a.cells[column], b.cells[column])));
  };

  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortBy(column));
  });
  if (land) {
    land.addEventListener("change", showLand);
    // After Back, a browser puts the reader's choice into the box again, and fires no "change".
    window.addEventListener("pageshow", showLand);
    showLand();
  }
}
