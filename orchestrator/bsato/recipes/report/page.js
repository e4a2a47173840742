
const collator = new Intl.Collator("en", { numeric: true });
const headings = [...document.querySelectorAll("th")];
const body = document.querySelector("tbody");
headings.forEach((heading, column) => heading.addEventListener("click", () => {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  headings.forEach(other => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const key = row => row.cells[column].dataset.key;
  const rows = [...body.rows].sort((a, b) => sign * collator.compare(key(a), key(b)));
  body.replaceChildren();
  rows.forEach(row => body.append(row));
}));
