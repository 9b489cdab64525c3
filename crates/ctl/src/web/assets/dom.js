// Finding and making elements. Text only ever enters the page as text.

/**
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(parent, selector, kind) {
  const found = parent.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Leaves a list alone that has these choices already, since it may be open.
 * @param {HTMLSelectElement} select
 * @param {{ value: string, text: string }[]} choices
 */
export function offer(select, choices) {
  const values = [...select.options].map((option) => option.value);
  if (values.length !== choices.length || choices.some(({ value }, at) => value !== values[at])) {
    select.replaceChildren(...choices.map(({ value }) => new Option("", value)));
  }
  choices.forEach(({ text }, at) => {
    if (select.options[at].text !== text) select.options[at].text = text;
  });
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
