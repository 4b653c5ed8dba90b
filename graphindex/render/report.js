// Shows only the groups and rejected rows that hold every word typed, or only the conflicts.
const filter = document.getElementById("filter");
const conflicting = document.getElementById("conflicting");

function wordsOf(element) {
  const cells = element.querySelectorAll("h3, th, td");
  return Array.from(cells, (cell) => cell.textContent).join(" ").toLowerCase();
}

const items = Array.from(document.querySelectorAll(".item"), (element) => ({
  element,
  text: wordsOf(element),
}));

function tally(section) {
  const count = (selector) => document.querySelectorAll(selector).length.toLocaleString("en");
  return `${count(`${section} .item:not([hidden])`)} of ${count(`${section} .item`)}`;
}

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const { element, text } of items) {
    const isLeftOut = conflicting?.checked && !element.matches(".conflict");
    element.hidden = isLeftOut || !words.every((word) => text.includes(word));
  }
  document.getElementById("groups-shown").textContent = `${tally("#groups")} groups`;
  document.getElementById("rejects-shown").textContent = `${tally("#rejects")} rejected rows`;
}

filter.addEventListener("input", applyFilter);
conflicting?.addEventListener("change", applyFilter);
applyFilter();
