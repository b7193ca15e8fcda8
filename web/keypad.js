/** The keys under the twin, for the mouse, a finger and the keyboard. */

import { Refusal, request } from "./api.js";
import { create, part } from "./dom.js";
import { toast } from "./toast.js";

/**
 * The keys of a menu in their order on the page, each with its face and its key on a keyboard.
 * @type {[string, string, string][]}
 */
const MENU_KEYS = [
  ["Menu", "Menu", "Escape"], ["Escape", "Menu", "Escape"],
  ["Left", "←", "ArrowLeft"], ["Up", "↑", "ArrowUp"], ["Down", "↓", "ArrowDown"],
  ["Right", "→", "ArrowRight"], ["Enter", "Enter", "Enter"],
];

const keypad = part("#keypad");
/** @type {string[]} */
let keys = [];
let showsMenu = false;
let unanswered = 0;
/** @type {Promise<unknown>} */
let lastPress = Promise.resolve();

/**
 * Presses go one after another, since requests that are sent together may overtake each other.
 * @param {string} key
 */
function press(key) {
  unanswered++;
  lastPress = lastPress
    .then(() => request("POST", `v1/keys/${encodeURIComponent(key)}`))
    .catch((error) => {
      // A letter or digit is a key only in an editor.
      const wasStray = error instanceof Refusal && error.status === 404 && !keys.includes(key);
      if (!wasStray) toast(error.message);
    })
    .then(() => unanswered--);
}

/**
 * @param {string} key
 * @param {string} face
 */
function makeButton(key, face) {
  const button = create("button", { title: key, onclick: () => press(key) }, face);
  button.dataset.key = key;
  if (face.length === 1) button.setAttribute("aria-label", key);
  return button;
}

/** Asks which keys there are. With no buttons and no LCDproc server, there are none. */
export async function refreshKeypad() {
  /** @type {{keys: {key: string}[]}} */
  const reply = await request("GET", "v1/keys");

  keys = reply.keys.map(({ key }) => key);
  const ofMenus = MENU_KEYS.filter(([key]) => keys.includes(key));
  const others = keys.filter((key) => !ofMenus.some(([name]) => name === key));
  part(".keys", keypad).replaceChildren(
    ...ofMenus.map(([key, face]) => makeButton(key, face)),
    ...others.map((key) => makeButton(key, key)));
  part(".quiet", keypad).hidden = ofMenus.length === 0;
  keypad.hidden = keys.length === 0;
}

/** @param {import("./api.js").Screen} screen */
export function noteScreen(screen) {
  showsMenu = screen.menu;
}

/**
 * Where nothing has the focus, the arrows scroll the page until a menu shows.
 * @param {KeyboardEvent} event
 */
function isForKeypad({ target, key, ctrlKey, altKey, metaKey }) {
  if (keypad.hidden || ctrlKey || altKey || metaKey) return false;
  if (target === document.body) return showsMenu || key === "Escape";
  return target instanceof Node && keypad.contains(target);
}

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
  const named = MENU_KEYS.find(([key, , typed]) => typed === event.key && keys.includes(key));
  const key = named ? named[0] : /^[a-z0-9]$/i.test(event.key) && event.key;

  if (!key || !isForKeypad(event)) return;
  event.preventDefault();
  keypad.focus({ preventScroll: true });
  // An Enter that is held down must not walk into a menu and choose something.
  if (!event.repeat || (event.key.startsWith("Arrow") && unanswered === 0)) press(key);
}

export function setUpKeypad() {
  document.addEventListener("keydown", onKeyDown);
  part("#twin").onclick = () => keypad.focus({ preventScroll: true });
}
