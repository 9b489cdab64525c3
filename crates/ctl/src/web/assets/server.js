// Talking to lcdctl. The token is in this file's own address, and so in every one relative to it.

import { messageOf } from "./dom.js";
import { packetsOf } from "./packets.js";

/**
 * The properties of a display, under their names on D-Bus.
 * @typedef {object} Display
 * @property {string} Name
 * @property {string} Module
 * @property {"character" | "pixel"} Kind
 * @property {number} Width
 * @property {number} Height
 * @property {number} Rotation
 * @property {string[]} Features
 * @property {boolean} Simulated
 * @property {string} State
 * @property {string} LastError
 * @property {boolean} Power
 * @property {number} Backlight
 * @property {string} BacklightColor
 * @property {number} Contrast
 * @property {string} Dither
 * @property {string[]} Pages
 * @property {string} Page
 * @property {boolean} PageHeld
 * @property {boolean} PagesCovered
 * @property {boolean} Asleep
 */

/**
 * @typedef {{ kind: "displays", displays: Display[] }
 *   | { kind: "glass", name: string }
 *   | { kind: "trouble", message: string }} News
 */

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 8000;

/** The server has answered, and said no. */
class Refusal extends Error {}

/**
 * @param {string} path
 * @param {RequestInit} options
 * @returns {Promise<Response>}
 */
export async function request(path, options) {
  const response = await fetch(new URL(path, import.meta.url), options).catch(() => {
    throw new Error("lcdctl web does not answer");
  });
  if (!response.ok) throw new Refusal((await response.text()).trim());
  return response;
}

/**
 * Hands on the news until `signal` aborts, and connects again whenever that is needed.
 * @param {AbortSignal} signal
 * @param {(news: News, png: Blob) => void} take
 */
export async function follow(signal, take) {
  for (let pause = FIRST_PAUSE_MS; !signal.aborted; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    let message = "lcdctl web does not answer; trying again";
    try {
      for await (const { head, png } of packetsOf(await request("live", { signal }))) {
        pause = FIRST_PAUSE_MS;
        take(/** @type {News} */ (head), png);
      }
    } catch (error) {
      if (error instanceof Refusal) message = error.message;
    }
    if (!signal.aborted) take({ kind: "trouble", message }, new Blob());
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Sends actions to one display, one at a time, so that a key comes up after it went down. */
export class Sender {
  /** @type {{ action: object, series: string | undefined }[]} */
  #waiting = [];
  #path;
  #report;
  isBusy = false;

  /**
   * @param {string} display
   * @param {(refusal: string) => void} report is called when all is sent, with "" if nothing was refused
   */
  constructor(display, report) {
    this.#path = `displays/${encodeURIComponent(display)}`;
    this.#report = report;
  }

  /**
   * @param {object} action one of those in actions.rs
   * @param {string} [series] it replaces an unsent action of this series, as the moves of a slider do
   */
  async send(action, series) {
    if (series && this.#waiting.at(-1)?.series === series) this.#waiting.pop();
    this.#waiting.push({ action, series });
    if (this.isBusy) return;
    this.isBusy = true;
    let refusal = "";
    for (let next = this.#waiting.shift(); next; next = this.#waiting.shift()) {
      refusal = (await this.#post(this.#path, JSON.stringify(next.action))) || refusal;
    }
    this.isBusy = false;
    this.#report(refusal);
  }

  /** @param {File} file */
  async sendPicture(file) {
    this.#report(await this.#post(`${this.#path}/picture`, file));
  }

  /**
   * @param {string} path
   * @param {BodyInit} body
   * @returns {Promise<string>} why it failed, or ""
   */
  #post(path, body) {
    return request(path, { method: "POST", body }).then(() => "", messageOf);
  }
}
