// Filters the table of results, and copies its visible rows in the form that spreadsheets paste.
const [filter, verdict, status, table] = ["filter", "verdict", "status", "results"].map((id) =>
  document.getElementById(id),
);
const rows = Array.from(table.tBodies[0].rows);
const textsOf = (row) => Array.from(row.cells, (cell) => cell.textContent.replace(/\s+/g, " ").trim());

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const row of rows) {
    const text = textsOf(row).join(" ").toLowerCase();
    const isLeftOut = verdict.value && verdict.value !== row.dataset.verdict;
    row.hidden = isLeftOut || !words.every((word) => text.includes(word));
  }
  status.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
}

// A spreadsheet would run a cell that looks like a formula, and unwrap one that starts with a quote.
function asCell(text) {
  const cell = /^(?!@\d+:\d+$)[-+=@]./.test(text) && isNaN(text.replace(",", ".")) ? `'${text}` : text;
  return cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
}

function copyRows() {
  const shown = Array.from(table.rows).filter((row) => !row.hidden);
  const text = shown.map((row) => `${textsOf(row).map(asCell).join("\t")}\n`).join("");
  const put = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  // navigator.clipboard is missing on a page that is served over plain HTTP.
  document.addEventListener("copy", put);
  status.value = document.execCommand("copy") ? `${shown.length - 1} copied` : "the browser did not copy";
  document.removeEventListener("copy", put);
}

filter.addEventListener("input", applyFilter);
filter.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
verdict.addEventListener("change", applyFilter);
document.getElementById("copy").addEventListener("click", copyRows);
// After Back, the browser fills in the fields again, and sends no input event.
addEventListener("pageshow", () => setTimeout(applyFilter));
