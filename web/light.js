/** The backlight's brightness and colour: how they look on the glass, and their controls. */

import { request } from "./api.js";
import { find, part } from "./dom.js";
import { reporting } from "./toast.js";

/** An LED's light is linear in its figure, and a screen's is not. */
const GAMMA = 2.2;

/**
 * @param {HTMLElement} glass
 * @param {import("./api.js").Screen} screen
 */
export function lightGlass(glass, { brightness, color }) {
  const leds = [1, 3, 5].map((at) => parseInt((color || "#ffffff").slice(at, at + 2), 16) / 255);
  const strongest = Math.max(...leds);
  const tint = leds.map((led) => Math.round(255 * (led / (strongest || 1)) ** (1 / GAMMA)));

  glass.classList.toggle("tinted", color !== null);
  glass.style.setProperty("--tint", `rgb(${tint.join(" ")})`);
  glass.style.setProperty("--level", `${100 * (strongest * brightness / 100) ** (1 / GAMMA)}%`);
}

/** @param {import("./api.js").Display} display */
export function showLight({ lamp, brightness, color }) {
  const slider = find("#brightness", HTMLInputElement);

  slider.hidden = !lamp.dims;
  slider.value = String(brightness);
  part("#light-color").hidden = lamp.colors === "one";
  find("#light-color", HTMLInputElement).value = color || "#ffffff";
}

export function setUpLight() {
  const slider = find("#brightness", HTMLInputElement);
  const picker = find("#light-color", HTMLInputElement);

  slider.onchange = reporting(
    () => request("PATCH", "v1/display", { backlight: true, brightness: slider.valueAsNumber }));
  picker.onchange = reporting(
    () => request("PATCH", "v1/display", { backlight: true, color: picker.value }));
}
