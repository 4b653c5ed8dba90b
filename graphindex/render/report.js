// Shows only the groups and rejected rows that hold every word typed.
const filter = document.getElementById("filter");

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
    element.hidden = !words.every((word) => text.includes(word));
  }
  document.getElementById("groups-shown").textContent = `${tally("#groups")} groups`;
  document.getElementById("rejects-shown").textContent = `${tally("#rejects")} rejected rows`;
}

filter.addEventListener("input", applyFilter);
applyFilter();
