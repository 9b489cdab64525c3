// Puts the page together, and keeps it in step with the daemon.

import { Card, identityOf } from "./card.js";
import { find } from "./dom.js";
import { Editor } from "./editor.js";
import { follow } from "./server.js";

/** @import { Display, News } from "./server.js" */

const trouble = find(document, "#trouble", HTMLElement);
const shelf = find(document, '[data-view="displays"]', HTMLElement);
const editor = new Editor(find(document, '[data-view="editor"]', HTMLElement));
/** @type {Map<string, Card>} by identity */
let cards = new Map();
/** @type {Map<string, Blob>} the last snapshot under each name, for a card that is made anew */
const snapshots = new Map();
let following = new AbortController();

/** @param {Display[]} displays */
function showDisplays(displays) {
  const before = cards;
  cards = new Map();
  for (const display of displays) {
    const identity = identityOf(display);
    const card = before.get(identity) ?? new Card(display);
    const snapshot = snapshots.get(display.Name);
    if (snapshot && !before.has(identity)) card.glass.show(snapshot);
    card.update(display);
    cards.set(identity, card);
  }
  // Putting a card back would take the focus from it.
  if ([...cards.keys()].join() !== [...before.keys()].join()) {
    shelf.replaceChildren(...[...cards.values()].map((card) => card.element));
    editor.setDisplays(displays);
  }
  trouble.textContent = displays.length > 0 ? "" : "lcdd has no display; `sudo lcdctl setup` adds one";
}

/**
 * @param {News} news
 * @param {Blob} png
 */
function take(news, png) {
  if (news.kind === "glass") {
    snapshots.set(news.name, png);
    [...cards.values()].find((card) => card.display.Name === news.name)?.glass.show(png);
    return;
  }
  shelf.classList.toggle("stale", news.kind === "trouble");
  if (news.kind === "trouble") trouble.textContent = news.message;
  else showDisplays(news.displays);
}

/** A tab that nobody sees costs the Pi nothing, and leaves the browser's few connections to the others. */
function followWhileSeen() {
  following.abort();
  following = new AbortController();
  if (!document.hidden) follow(following.signal, take);
}

function showView() {
  const view = location.hash === "#editor" ? "editor" : "displays";
  for (const link of document.querySelectorAll("a")) {
    link.setAttribute("aria-current", link.hash === `#${view}` ? "page" : "false");
  }
  shelf.hidden = view !== "displays";
  editor.element.hidden = view !== "editor";
  editor.refresh();
}

/**
 * The browser would leave the page for a file that is dropped on it.
 * @param {DragEvent} event
 */
function keepFile(event) {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
}

addEventListener("dragover", keepFile);
addEventListener("drop", keepFile);
addEventListener("hashchange", showView);
document.addEventListener("visibilitychange", followWhileSeen);
showView();
followWhileSeen();
