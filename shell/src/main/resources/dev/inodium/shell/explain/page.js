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
}

// The address names the step, so that it can be linked to and survives a reload.
function go(wanted) {
  show(wanted);
  history.replaceState(null, "", `#${current}`);
}

const showAddress = () => show(parseInt(location.hash.slice(1), 10) || 0);
const back = () => go(current - 1);
const next = () => go(current + 1);
const toggleListing = () => document.body.classList.toggle("wide");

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
element("back").addEventListener("click", back);
element("next").addEventListener("click", next);
element("listing").addEventListener("click", toggleListing);
element("theme").addEventListener("click", toggleTheme);
showAddress();
