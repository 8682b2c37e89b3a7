const table = document.getElementById("instances");
const filter = document.getElementById("filter");
const rows = Array.from(table.tBodies[0].rows, (element) => {
  const cells = Array.from(element.cells, (cell) => cell.textContent);
  return { element, cells, text: cells.join(" ").toLowerCase() };
});
// Digits compare as numbers, also inside names such as class10.
const collator = new Intl.Collator("en", { numeric: true });

function show() {
  const words = filter.value.toLowerCase().split(/\s+/);
  const matching = rows.filter((row) => words.every((word) => row.text.includes(word)));
  const body = document.createElement("tbody");
  matching.forEach((row) => body.append(row.element));
  table.tBodies[0].replaceWith(body);
  document.getElementById("shown").textContent = `${matching.length} of ${rows.length}`;
}

function sortBy(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  rows.sort((first, second) => {
    const [a, b] = [first.cells[heading.cellIndex], second.cells[heading.cellIndex]];
    // Empty cells go last either way.
    return (a === "") - (b === "") || sign * collator.compare(a, b);
  });
  show();
}

table.querySelectorAll("th").forEach((heading) => heading.addEventListener("click", () => sortBy(heading)));
filter.addEventListener("input", show);
show();
