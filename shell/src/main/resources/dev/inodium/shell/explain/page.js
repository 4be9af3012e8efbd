"use strict";
const steps = document.querySelectorAll("main > section");
const links = document.querySelectorAll("nav a");
const element = (id) => document.getElementById(id);
let current = 0;

function show(wanted) {
  steps[current].hidden = true;
  links[current].removeAttribute("aria-current");
  current = Math.max(0, Math.min(steps.length - 1, wanted));
  steps[current].hidden = false;
  links[current].setAttribute("aria-current", "step");
  links[current].scrollIntoView({ block: "nearest" });
  element("position").textContent = `${current} of ${steps.length - 1}`;
  element("back").setAttribute("aria-disabled", current === 0);
  element("next").setAttribute("aria-disabled", current === steps.length - 1);
  arrange();
}

function arrange() {
  const picture = steps[current].querySelector("svg");
  stackIfNarrow(picture);
  scrollToChanges(picture);
}

// Below the least width at which the whole picture can be read, the columns go one below the other.
function stackIfNarrow(picture) {
  picture.dataset.whole ??= picture.getAttribute("viewBox");
  const narrow = steps[current].clientWidth < 720;
  picture.classList.toggle("stacked", narrow);
  let top = 0;
  let width = 0;
  for (const column of picture.querySelectorAll(".column")) {
    const box = column.getBBox();
    column.setAttribute("transform", narrow ? `translate(${2 - box.x} ${top})` : "");
    top += box.y + box.height + 12;
    width = Math.max(width, box.width + 4);
  }
  picture.setAttribute("viewBox", narrow ? `0 0 ${Math.max(width, 320)} ${top}` : picture.dataset.whole);
}

// Shows all the changes if they fit, and else the first, which the call's text must not cover.
function scrollToChanges(picture) {
  const main = document.querySelector("main");
  main.scrollTop = 0;
  const rows = [...picture.querySelectorAll(".row:not(.same)")].map((row) => row.getBoundingClientRect());
  if (rows.length > 0) {
    const margin = 8;
    const below = Math.max(...rows.map((row) => row.bottom)) + margin - main.getBoundingClientRect().bottom;
    const above = Math.min(...rows.map((row) => row.top)) - margin - steps[current].querySelector(".words").getBoundingClientRect().bottom;
    main.scrollTop = Math.max(0, Math.min(below, above));
  }
}

// The address names the step, so that it can be linked to and survives a reload.
function go(wanted) {
  show(wanted);
  history.replaceState(null, "", `#${current}`);
}

const showAddress = () => show(parseInt(location.hash.slice(1), 10) || 0);
const back = () => go(current - 1);
const next = () => go(current + 1);

function toggleListing() {
  document.body.classList.toggle("wide");
  arrange();
}

function toggleTheme() {
  const style = document.documentElement.style;
  const dark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

// Page Up and Page Down are what a presenter's remote sends.
const keys = new Map([
  ["ArrowRight", next], ["PageDown", next], [" ", next], ["j", next],
  ["ArrowLeft", back], ["PageUp", back], ["k", back],
  ["Home", () => go(0)], ["End", () => go(steps.length)],
  ["s", toggleListing], ["t", toggleTheme],
]);

addEventListener("keydown", (event) => {
  const action = keys.get(event.key.length === 1 ? event.key.toLowerCase() : event.key);
  const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
  if (action && !pressesButton && !event.ctrlKey && !event.altKey && !event.metaKey) {
    event.preventDefault();
    action();
  }
});
addEventListener("hashchange", showAddress);
addEventListener("resize", arrange);
element("back").addEventListener("click", back);
element("next").addEventListener("click", next);
element("listing").addEventListener("click", toggleListing);
element("theme").addEventListener("click", toggleTheme);
showAddress();
