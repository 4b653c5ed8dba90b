// Shows only the groups and rejected rows that hold every word typed, or only the conflicts.
const filter = document.getElementById("filter");
const conflicting = document.getElementById("conflicting");

// Any short word is somewhere in a key, so a key matches only by eight or more of its first digits.
const items = Array.from(document.querySelectorAll(".item"), (element) => {
  const cells = element.querySelectorAll("h3 > :not(.key), th, td");
  const text = Array.from(cells, (cell) => cell.textContent).join(" ").toLowerCase();
  const key = element.querySelector(".key")?.textContent ?? "";
  return { element, has: (word) => text.includes(word) || (word.length >= 8 && key.startsWith(word)) };
});

function tally(section) {
  const count = (selector) => document.querySelectorAll(selector).length.toLocaleString("en");
  return `${count(`${section} .item:not([hidden])`)} of ${count(`${section} .item`)}`;
}

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const { element, has } of items) {
    const isLeftOut = conflicting?.checked && !element.matches(".conflict");
    element.hidden = isLeftOut || !words.every(has);
  }
  document.getElementById("groups-shown").textContent = `${tally("#groups")} groups`;
  document.getElementById("rejects-shown").textContent = `${tally("#rejects")} rejected rows`;
}

filter.addEventListener("input", applyFilter);
conflicting?.addEventListener("change", applyFilter);
// After Back, the browser fills in the fields again, and sends no input event.
addEventListener("pageshow", () => setTimeout(applyFilter));
applyFilter();
