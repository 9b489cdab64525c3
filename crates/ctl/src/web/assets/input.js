// The keys and the touch panel of a simulated display.

/** @import { Glass } from "./glass.js" */
/** @import { Sender } from "./server.js" */

/**
 * The name that lcdd gives the same key of a real keyboard. Tab and shortcuts stay the browser's.
 * @param {KeyboardEvent} event
 * @returns {string | undefined}
 */
function nameOf({ key, ctrlKey, altKey, metaKey }) {
  if (ctrlKey || altKey || metaKey) return undefined;
  if (key === " ") return "Space";
  if (/^[a-z0-9]$/i.test(key)) return key.toUpperCase();
  return /^(?:Arrow)?(Up|Down|Left|Right|Enter|Escape|Backspace|Delete|Home|End)$/.exec(key)?.[1];
}

/**
 * @param {Sender} sender
 * @param {string} name
 */
function tap(sender, name) {
  for (const pressed of [true, false]) sender.send({ key: { name, pressed } });
}

/**
 * A button holds its key down for as long as a pointer holds the button.
 * @param {HTMLButtonElement} button
 * @param {Sender} sender
 */
export function wireButton(button, sender) {
  const name = button.value;
  button.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    button.setPointerCapture(event.pointerId);
    sender.send({ key: { name, pressed: true } });
  });
  button.addEventListener("lostpointercapture", () => sender.send({ key: { name, pressed: false } }));
  // The keyboard gives a click with no pointer before it.
  button.addEventListener("click", (event) => event.detail === 0 && tap(sender, name));
}

/**
 * Enter presses the key that the field names.
 * @param {HTMLInputElement} field
 * @param {Sender} sender
 */
export function wireNamedKey(field, sender) {
  field.addEventListener("keydown", ({ key }) => key === "Enter" && tap(sender, field.value.trim()));
}

/**
 * While the glass has the focus, the keyboard is the display's.
 * @param {Glass} glass
 * @param {Sender} sender
 */
export function wireKeyboard({ element }, sender) {
  /** @type {Map<string, string>} the names of the keys that are down, by their places on the keyboard */
  const held = new Map();
  /** @param {string} code */
  const release = (code) => {
    const name = held.get(code);
    if (held.delete(code)) sender.send({ key: { name, pressed: false } });
  };
  element.tabIndex = 0;
  element.addEventListener("keydown", (event) => {
    const name = nameOf(event);
    if (!name) return;
    event.preventDefault();
    held.set(event.code, name);
    sender.send({ key: { name, pressed: true } }, event.repeat ? `repeat ${name}` : undefined);
  });
  element.addEventListener("keyup", ({ code }) => release(code));
  element.addEventListener("blur", () => [...held.keys()].forEach(release));
}

/**
 * @param {Glass} glass
 * @param {Sender} sender
 */
export function wireTouch(glass, sender) {
  const { element } = glass;
  /** @type {number | undefined} the one pointer that counts */
  let finger;
  let place = { x: 0, y: 0 };
  element.classList.add("touchable");
  element.addEventListener("pointerdown", (event) => {
    if (finger !== undefined || event.button !== 0) return;
    finger = event.pointerId;
    place = glass.placeOf(event);
    element.setPointerCapture(finger);
    sender.send({ touch: { phase: "down", ...place } });
  });
  element.addEventListener("pointermove", (event) => {
    if (event.pointerId !== finger) return;
    place = glass.placeOf(event);
    sender.send({ touch: { phase: "move", ...place } }, "move");
  });
  element.addEventListener("lostpointercapture", (event) => {
    if (event.pointerId !== finger) return;
    finger = undefined;
    sender.send({ touch: { phase: "up", ...place } });
  });
}
