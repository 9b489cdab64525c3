// A panel's picture: one canvas pixel for each of its own, in the colours of its glass.

import { make } from "./dom.js";

/**
 * What decides how a panel looks.
 * @typedef {object} Look
 * @property {"character" | "pixel"} Kind
 * @property {string[]} Features
 * @property {number} [Rotation]
 * @property {boolean} [Power]
 * @property {number} [Backlight]
 * @property {string} [BacklightColor]
 */

/** @typedef {{ dark: number[], light: number[] }} Tint what black and white become, as RGB */

/** A character cell in a snapshot, with the gap on its right and beneath it. */
const CELL = { width: 6, height: 9 };
/** The rim and the bezel on both sides, in CSS pixels. */
const FRAME = 12;
const LARGEST_DOT = 5;
/** From this many of the screen's pixels to a dot, the gaps between dots are drawn. */
const DOTTED_FROM = 3;
/** A panel without light can still be made out. */
const UNLIT = 0.35;

/**
 * A panel does not tell its colours, so these are the usual ones of its kind.
 * @param {Look} look
 * @returns {Tint}
 */
function tintOf({ Kind, Features, BacklightColor }) {
  const isNegative = Features.includes("negative");
  if (Features.includes("color")) return { dark: [0, 0, 0], light: [255, 255, 255] };
  if (Features.includes("backlight-color") && BacklightColor) {
    const lamp = [1, 3, 5].map((at) => Number.parseInt(BacklightColor.slice(at, at + 2), 16));
    return { dark: [14, 16, 20], light: lamp.map((part) => 70 + 0.7 * part) };
  }
  if (Kind === "character") {
    return isNegative ? { dark: [20, 52, 190], light: [240, 246, 255] } : { dark: [20, 36, 10], light: [160, 200, 56] };
  }
  return isNegative ? { dark: [4, 6, 10], light: [228, 244, 255] } : { dark: [22, 28, 30], light: [206, 220, 206] };
}

/**
 * @param {number[]} parts
 * @returns {string}
 */
function rgb(parts) {
  return `rgb(${parts.map(Math.round).join(" ")})`;
}

export class Glass {
  canvas = document.createElement("canvas");
  element = make("div", "glass", this.canvas);
  /** @type {ImageBitmap | undefined} */
  #picture;
  /** @type {Blob | undefined} */
  #next;
  #isDecoding = false;
  #room = 0;
  #look;
  #largest;

  /**
   * @param {Look} look
   * @param {{ width: number, height: number }} largest the size in CSS pixels beyond which it is not enlarged
   */
  constructor(look, largest) {
    this.#look = look;
    this.#largest = largest;
    this.element.hidden = true;
    this.canvas.setAttribute("role", "img");
  }

  /** @param {Look} look */
  setLook(look) {
    this.#look = look;
    this.#paint();
  }

  /** @param {number} width of the room that it has, in CSS pixels */
  fit(width) {
    this.#room = width;
    this.#scale();
  }

  /**
   * Of the snapshots that come while one is decoded, only the last is shown.
   * @param {Blob} png
   */
  async show(png) {
    this.#next = png;
    if (this.#isDecoding) return;
    this.#isDecoding = true;
    try {
      while (this.#next) {
        const decoding = createImageBitmap(this.#next, { colorSpaceConversion: "none" });
        this.#next = undefined;
        const picture = await decoding;
        this.#picture?.close();
        this.#picture = picture;
        this.#paint();
      }
    } finally {
      this.#isDecoding = false;
    }
  }

  /**
   * Where a pointer is on the unrotated panel, from 0 to 1.
   * @param {PointerEvent} event
   * @returns {{ x: number, y: number }}
   */
  placeOf({ clientX, clientY }) {
    const box = this.canvas.getBoundingClientRect();
    let x = Math.min(Math.max((clientX - box.left) / box.width, 0), 1);
    let y = Math.min(Math.max((clientY - box.top) / box.height, 0), 1);
    for (let turned = 0; turned < (this.#look.Rotation ?? 0); turned += 90) [x, y] = [1 - y, x];
    return { x, y };
  }

  #paint() {
    const context = this.canvas.getContext("2d");
    if (!this.#picture || !context) return;
    const { Kind, Features, Rotation = 0, Backlight = 100, Power = true } = this.#look;
    const { width, height } = this.#picture;
    // Setting the size also resets the context.
    [this.canvas.width, this.canvas.height] = Rotation % 180 ? [height, width] : [width, height];
    context.imageSmoothingEnabled = false;
    context.translate(this.canvas.width / 2, this.canvas.height / 2);
    context.rotate((-Rotation * Math.PI) / 180);
    context.translate(-width / 2, -height / 2);
    context.drawImage(this.#picture, 0, 0);

    const { dark, light } = tintOf(this.#look);
    /** @type {(operation: GlobalCompositeOperation, color: number[]) => void} */
    const wash = (operation, color) => {
      context.globalCompositeOperation = operation;
      context.fillStyle = rgb(color);
      context.fillRect(0, 0, width, height);
    };
    wash(
      "multiply",
      light.map((part, at) => part - dark[at]),
    );
    wash("lighter", dark);

    let ground = Features.includes("negative") || Features.includes("color") ? dark : light;
    if (Kind === "character") {
      // The dots that are off show faintly against the glass between the cells.
      ground = ground.map((part) => 1.1 * part + 4);
      context.globalCompositeOperation = "source-over";
      context.fillStyle = rgb(ground);
      for (let x = CELL.width - 1; x < width; x += CELL.width) context.fillRect(x, 0, 1, height);
      for (let y = CELL.height - 1; y < height; y += CELL.height) context.fillRect(0, y, width, 1);
    }
    const lamp = Features.includes("backlight") ? (Power ? Math.sqrt(Backlight / 100) : 0) : 1;
    this.element.style.setProperty("--light", String(UNLIT + (1 - UNLIT) * lamp));
    this.element.style.setProperty("--ground", rgb(ground));
    this.element.classList.toggle("round", Features.includes("round"));
    this.element.hidden = false;
    this.#scale();
  }

  /** A dot takes a whole number of the screen's own pixels, unless even one each is too many. */
  #scale() {
    const { width, height } = this.canvas;
    const widest = (Math.max(this.#room - FRAME, 1) * devicePixelRatio) / width;
    const wanted = Math.min(this.#largest.width / width, this.#largest.height / height, LARGEST_DOT) * devicePixelRatio;
    const pixels = widest < 1 ? widest : Math.max(1, Math.floor(Math.min(widest, wanted)));
    const dot = pixels / devicePixelRatio;
    this.canvas.style.width = `${width * dot}px`;
    this.canvas.style.height = `${height * dot}px`;
    this.element.style.setProperty("--dot", `${dot}px`);
    this.element.style.setProperty("--hair", `${1 / devicePixelRatio}px`);
    this.element.classList.toggle("sharp", pixels >= 1);
    this.element.classList.toggle("dotted", pixels >= DOTTED_FROM && !this.#look.Features.includes("color"));
  }
}
