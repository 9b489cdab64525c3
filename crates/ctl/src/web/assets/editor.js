// The page editor: TOML on one side, and what it gives on the other.

import { find, make, messageOf, offer } from "./dom.js";
import { Glass } from "./glass.js";
import { packetsOf } from "./packets.js";
import { request } from "./server.js";

/** @import { Look } from "./glass.js" */
/** @import { Display } from "./server.js" */

/** @typedef {{ title: string, module: string, width: number, height: number, features?: string[] }} Screen */
/** @typedef {{ line: number | null, message: string, severity: "error" | "doubt" }} Mistake */
/**
 * What preview.rs answers.
 * @typedef {{ kind: "mistake" } & Mistake
 *   | { kind: "pages", names: string[], shown: string }
 *   | { kind: "sheet", screen: number, look: Look, rows: string[] | null }
 *   | { kind: "unfit", screen: number, message: string }} Part
 */

/** @type {Screen[]} */
const COMMON = [
  { title: "Character LCD", module: "LCD1602", width: 16, height: 2 },
  { title: "Character LCD", module: "LCD2004", width: 20, height: 4 },
  { title: "OLED", module: "SSD1306", width: 128, height: 32 },
  { title: "OLED", module: "SSD1306", width: 128, height: 64 },
  { title: "Colour", module: "ST7789", width: 240, height: 240 },
];
/** As in limits.rs. */
const MOST_SCREENS = 24;
const TYPING_PAUSE_MS = 120;
const LARGEST = { width: 320, height: 240 };

export class Editor {
  #source = find(document, "#source", HTMLTextAreaElement);
  #values = find(document, "#values", HTMLTextAreaElement);
  #gutter = find(document, "#gutter", HTMLElement);
  #previewed = find(document, "#previewed", HTMLSelectElement);
  #previews = find(document, "#previews", HTMLElement);
  #screens = COMMON;
  /** @type {Mistake[]} */
  #mistakes = [];
  /** @type {Glass[]} */
  #glasses = [];
  #timer = 0;
  #isAsking = false;
  #isOutdated = false;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    element.addEventListener("input", () => {
      this.#numberLines();
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.refresh(), TYPING_PAUSE_MS);
    });
    this.#source.addEventListener("scroll", () => this.#gutter.scrollTo(0, this.#source.scrollTop));
    const copy = find(document, "#copy", HTMLElement);
    copy.addEventListener("click", async () => copy.replaceChildren((await this.#copy()) ? "Copied" : "Selected"));
    this.#source.addEventListener("input", () => copy.replaceChildren("Copy"));
    new ResizeObserver(() => this.#fit()).observe(this.#previews);
    this.#numberLines();
  }

  /** @param {Display[]} displays */
  setDisplays(displays) {
    const own = displays.map(({ Name, Module, Width, Height, Features }) => {
      return { title: Name, module: Module, width: Width, height: Height, features: Features };
    });
    const others = COMMON.filter((common) =>
      own.every(({ width, height }) => width !== common.width || height !== common.height),
    );
    this.#screens = [...own, ...others].slice(0, MOST_SCREENS);
    this.refresh();
  }

  /** Asks for a preview of the text as it is, after the one that is under way. */
  async refresh() {
    this.#isOutdated = true;
    if (this.#isAsking || this.element.hidden) return;
    this.#isAsking = true;
    while (this.#isOutdated) {
      this.#isOutdated = false;
      await this.#preview().catch((error) => {
        this.#showMistakes([{ line: null, message: messageOf(error), severity: "error" }]);
      });
    }
    this.#isAsking = false;
  }

  async #preview() {
    const screens = this.#screens;
    const values = this.#values.value.split("\n").filter((line) => line.trim());
    const body = JSON.stringify({ text: this.#source.value, page: this.#previewed.value, values, screens });
    const stages = screens.map(() => make("div", "stage"));
    /** @type {Mistake[]} */
    const mistakes = [];
    /** @type {Glass[]} */
    const glasses = [];
    for await (const { head, png } of packetsOf(await request("preview", { method: "POST", body }))) {
      const part = /** @type {Part} */ (head);
      if (part.kind === "mistake") {
        mistakes.push(part);
      } else if (part.kind === "pages") {
        this.#offerPages(part.names, part.shown);
      } else if (part.kind === "unfit") {
        stages[part.screen].append(make("p", "error", part.message));
      } else {
        const glass = new Glass(part.look, LARGEST);
        glass.canvas.setAttribute("aria-label", part.rows?.join("\n") ?? "The page in pixels");
        await glass.show(png);
        stages[part.screen].append(glass.element);
        glasses.push(glass);
      }
    }
    this.#showMistakes(mistakes);
    // The last good preview stays while the text has an error.
    if (stages.some((stage) => stage.hasChildNodes())) {
      this.#previews.replaceChildren(...screens.map((screen, at) => figureOf(screen, stages[at])));
      this.#glasses = glasses;
      this.#fit();
    }
  }

  /**
   * @param {string[]} names
   * @param {string} shown
   */
  #offerPages(names, shown) {
    // Another may have been chosen since this one was asked for.
    const chosen = names.includes(this.#previewed.value) ? this.#previewed.value : shown;
    offer(
      this.#previewed,
      names.map((name) => ({ value: name, text: name })),
    );
    this.#previewed.value = chosen;
  }

  #fit() {
    for (const glass of this.#glasses) glass.fit(this.#previews.clientWidth);
  }

  /** @param {Mistake[]} mistakes */
  #showMistakes(mistakes) {
    const items = mistakes.map(({ line, message, severity }) => {
      if (line === null) return make("li", severity, message);
      const button = make("button", "", `Line ${line}`);
      button.addEventListener("click", () => this.#goTo(line));
      return make("li", severity, button, message);
    });
    const hasError = mistakes.some(({ severity }) => severity === "error");
    find(document, "#mistakes", HTMLElement).replaceChildren(...items);
    this.#source.setAttribute("aria-invalid", String(hasError));
    this.#previews.classList.toggle("stale", hasError);
    this.#mistakes = mistakes;
    this.#numberLines();
  }

  #numberLines() {
    const numbers = document.createDocumentFragment();
    this.#source.value.split("\n").forEach((_, at) => {
      const severity = this.#mistakes.find(({ line }) => line === at + 1)?.severity;
      numbers.append(make("div", severity ?? "", String(at + 1)));
    });
    this.#gutter.replaceChildren(numbers);
    this.#gutter.scrollTo(0, this.#source.scrollTop);
  }

  /** @param {number} line from 1 */
  #goTo(line) {
    const lines = this.#source.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    this.#source.focus();
    this.#source.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.#source.scrollTo(0, ((line - 3) * this.#source.scrollHeight) / lines.length);
  }

  /** @returns {Promise<boolean>} whether the text is in the clipboard; if not, it is selected */
  async #copy() {
    try {
      await navigator.clipboard.writeText(this.#source.value);
      return true;
    } catch {
      // Over plain HTTP, only localhost gets the clipboard API.
      this.#source.select();
      return document.execCommand("copy");
    }
  }
}

/**
 * @param {Screen} screen
 * @param {HTMLElement} stage
 * @returns {HTMLElement}
 */
function figureOf({ title, module, width, height }, stage) {
  const sheets = stage.childElementCount > 1 ? `, ${stage.childElementCount} sheets in turn` : "";
  const caption = make("figcaption", "hint", make("b", "", title), ` ${module}, ${width}×${height}${sheets}`);
  return make("figure", "", caption, stage);
}
