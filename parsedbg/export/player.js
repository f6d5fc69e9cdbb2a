"use strict";
const element = (id) => document.getElementById(id);
const { rowHeight, elements, rows, steps } = JSON.parse(element("lecture").textContent);
const last = steps.length - 1;
const entries = [];
let current = 0;
let timer = null;

function show(wanted) {
  current = Math.max(0, Math.min(last, wanted));
  // The elements were escaped when they were exported.
  element("frame").innerHTML = steps[current].rows
    .map((row, y) => {
      const markup = rows[row].map((number) => elements[number]).join("");
      return `<g transform="translate(0 ${y * rowHeight})">${markup}</g>`;
    })
    .join("");
  element("caption").textContent = steps[current].caption;
  element("slider").value = current;
  element("place").textContent = `${current} / ${last}`;
  element("back").disabled = current === 0;
  element("next").disabled = current === last;
  const reached = entries.filter((entry) => entry.step <= current).pop();
  entries.forEach((entry) => entry.button.setAttribute("aria-current", entry === reached));
  reached?.button.scrollIntoView({ block: "nearest" });
}

function pause() {
  clearTimeout(timer);
  timer = null;
  element("play").textContent = "Play";
}

function go(step) {
  pause();
  show(step);
}

function playOn() {
  if (current === last) return pause();
  element("play").textContent = "Pause";
  const seconds = steps[current + 1].time - steps[current].time;
  timer = setTimeout(() => {
    show(current + 1);
    playOn();
  }, 1000 * seconds);
}

function togglePlaying() {
  if (timer !== null) return pause();
  if (current === last) show(0);
  playOn();
}

function addEntry(step, kind, text) {
  const button = Object.assign(document.createElement("button"), { className: kind });
  button.textContent = text;
  button.onclick = () => go(step);
  element("outline").append(button);
  entries.push({ step, button });
}

const forward = () => go(current + 1);
const backward = () => go(current - 1);
const toggleContents = () => element("outline").toggleAttribute("hidden");
const followAddress = () => go(parseInt(location.hash.slice(1), 10) || 0);
const keys = {
  ArrowRight: forward,
  ArrowDown: forward,
  PageDown: forward,
  " ": (event) => (event.shiftKey ? backward() : forward()),
  ArrowLeft: backward,
  ArrowUp: backward,
  PageUp: backward,
  Home: () => go(0),
  End: () => go(last),
  p: togglePlaying,
  c: toggleContents,
};

steps.forEach(({ chapter, caption }, step) => {
  if (chapter) {
    addEntry(step, "chapter", chapter);
    element("chapters").append(new Option("", step));
  }
  if (caption && caption !== steps[step - 1]?.caption) addEntry(step, "caption", caption);
});
element("outline").hidden = element("contents").hidden = entries.length === 0;
element("slider").max = last;
element("slider").oninput = (event) => go(Number(event.target.value));
element("back").onclick = backward;
element("next").onclick = forward;
element("play").onclick = togglePlaying;
element("contents").onclick = toggleContents;
addEventListener("hashchange", followAddress);
addEventListener("keydown", (event) => {
  const action = keys[event.key] ?? keys[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  action(event);
});
// Space would otherwise also press the button that was clicked last.
addEventListener("keyup", (event) => event.key === " " && event.preventDefault());
followAddress();
