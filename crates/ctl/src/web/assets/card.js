// One display: its glass, its state and its controls.

import { find, offer } from "./dom.js";
import { Glass } from "./glass.js";
import { wireButton, wireKeyboard, wireNamedKey, wireTouch } from "./input.js";
import { Sender } from "./server.js";

/** @import { Display } from "./server.js" */

const LARGEST = { width: 640, height: 260 };
/** As in limits.rs. A browser shows a broken connection in place of a refusal that comes mid-upload. */
const PICTURE_MIB = 24;

/**
 * A card serves a display for as long as this stays the same.
 * @param {Display} display
 * @returns {string}
 */
export function identityOf({ Name, Module, Kind, Width, Height, Rotation, Simulated }) {
  return JSON.stringify([Name, Module, Kind, Width, Height, Rotation, Simulated]);
}

export class Card {
  element = find(document.importNode(find(document, "#card", HTMLTemplateElement).content, true), ".card", HTMLElement);
  #sender;

  /** @param {Display} display */
  constructor(display) {
    this.display = display;
    this.glass = new Glass(display, LARGEST);
    this.#sender = new Sender(display.Name, (refusal) => {
      this.#say("refusal", refusal);
      if (refusal) this.update(this.display);
    });
    const unit = display.Kind === "character" ? " cells" : "";
    this.element.setAttribute("aria-label", display.Name);
    this.glass.canvas.setAttribute("aria-label", `What ${display.Name} shows`);
    this.#say("name", display.Name);
    this.#say("module", `${display.Module}, ${display.Width}×${display.Height}${unit}`);
    const stage = this.#part("stage", HTMLElement);
    stage.append(this.glass.element);
    new ResizeObserver(() => this.glass.fit(stage.clientWidth)).observe(stage);
    this.#wireSettings();
    this.#wireText();
    this.#wirePictures();
    this.#wireInput();
  }

  /** @param {Display} display */
  update(display) {
    const { Features, Pages, Page } = display;
    this.display = display;
    this.glass.setLook(display);
    this.element.dataset.state = display.State;
    this.#say("state", display.Asleep && display.State === "running" ? "asleep" : display.State);
    this.#say("last-error", display.LastError && `Last error: ${display.LastError}`);
    this.#part("power", HTMLInputElement).checked = display.Power;
    this.#setControl("backlight", display.Backlight, Features.includes("backlight"));
    this.#setControl("backlight_color", display.BacklightColor, Features.includes("backlight-color"));
    this.#setControl("contrast", display.Contrast, Features.includes("contrast"));
    this.#setControl("dither", display.Dither, display.Kind === "pixel");
    const select = this.#part("page", HTMLSelectElement);
    const held = display.PageHeld ? Page : "";
    const inTurn = { value: "", text: Page && !held ? `In turn: ${Page}` : "In turn" };
    offer(select, [inTurn, ...Pages.map((name) => ({ value: name, text: `Hold ${name}` }))]);
    this.#setControl("page", held, Pages.length > 0);
    this.#say("covered", display.PagesCovered ? "What was drawn covers the pages. Clear brings them back." : "");
  }

  /**
   * @template {Element} T
   * @param {string} name
   * @param {new () => T} kind
   * @returns {T}
   */
  #part(name, kind) {
    return find(this.element, `[data-part="${name}"]`, kind);
  }

  /**
   * @param {string} part
   * @param {string} text
   */
  #say(part, text) {
    this.#part(part, HTMLElement).textContent = text;
  }

  /**
   * @param {string} part
   * @param {string | number} value
   * @param {boolean} isOffered
   */
  #setControl(part, value, isOffered) {
    const control = /** @type {HTMLInputElement | HTMLSelectElement} */ (this.#part(part, HTMLElement));
    control.closest("label")?.toggleAttribute("hidden", !isOffered);
    // The echo of an earlier move must not pull a slider from under the hand.
    if (!(this.#sender.isBusy && control === document.activeElement)) control.value = String(value);
    control.nextElementSibling?.replaceChildren(`${value}%`);
  }

  /** Each control is named after its action. */
  #wireSettings() {
    find(this.element, ".settings", HTMLElement).addEventListener("input", ({ target }) => {
      const { dataset, type, checked, value } = /** @type {HTMLInputElement} */ (target);
      const setting = type === "checkbox" ? checked : type === "range" ? Number(value) : value;
      this.#sender.send({ [dataset.part ?? ""]: setting }, dataset.part);
    });
  }

  #wireText() {
    const form = this.#part("form", HTMLFormElement);
    const text = this.#part("text", HTMLTextAreaElement);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#sender.send({ print: text.value });
    });
    text.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) form.requestSubmit();
    });
    this.#part("clear", HTMLElement).addEventListener("click", () => this.#sender.send({ clear: {} }));
  }

  /** @param {FileList | null | undefined} files */
  async #draw(files) {
    const file = files?.[0];
    if (!file) return;
    if (file.size > PICTURE_MIB * 2 ** 20) {
      this.#say("refusal", `${file.name} is over the limit of ${PICTURE_MIB} MiB; \`lcdctl image\` takes larger ones`);
      return;
    }
    this.element.setAttribute("aria-busy", "true");
    await this.#sender.sendPicture(file);
    this.element.removeAttribute("aria-busy");
  }

  #wirePictures() {
    const { element } = this;
    const chooser = this.#part("file", HTMLInputElement);
    this.#part("choose", HTMLElement).addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", () => {
      this.#draw(chooser.files);
      // Or choosing the same file again would be no change.
      chooser.value = "";
    });
    element.addEventListener("paste", (event) => this.#draw(event.clipboardData?.files));
    element.addEventListener("dragover", (event) => {
      element.classList.toggle("drop-target", Boolean(event.dataTransfer?.types.includes("Files")));
    });
    element.addEventListener("dragleave", () => element.classList.remove("drop-target"));
    element.addEventListener("drop", (event) => {
      element.classList.remove("drop-target");
      this.#draw(event.dataTransfer?.files);
    });
  }

  #wireInput() {
    const keys = this.#part("keys", HTMLElement);
    keys.hidden = !this.display.Simulated;
    if (keys.hidden) return;
    for (const button of keys.querySelectorAll("button")) wireButton(button, this.#sender);
    wireNamedKey(this.#part("other-key", HTMLInputElement), this.#sender);
    wireKeyboard(this.glass, this.#sender);
    if (this.display.Kind === "pixel") wireTouch(this.glass, this.#sender);
  }
}
