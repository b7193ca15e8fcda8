/** What the forms share: named fields, and a refusal shown beside its cause. */

import { Refusal } from "./api.js";
import { part, setText } from "./dom.js";

/**
 * A select and a textarea have all that is used of an input.
 * @param {HTMLElement} form
 * @param {string} name
 */
export function field(form, name) {
  return /** @type {HTMLInputElement} */ (part(`[name="${name}"]`, form));
}

/**
 * @param {HTMLElement} form
 * @param {?Error} error null clears it
 */
export function showError(form, error) {
  const faulty = error instanceof Refusal
    ? error.field.replace(/\[.*/, "").replace(/^lines$/, "text") : "";

  setText(part(".error", form), error ? error.message : "");
  for (const each of form.querySelectorAll("[name]")) {
    each.setAttribute("aria-invalid", String(each.getAttribute("name") === faulty));
  }
}

/**
 * Ctrl+Enter submits too, since Enter in a textarea starts a row.
 * @param {HTMLElement} form
 * @param {() => Promise<void>} action
 */
export function onSubmit(form, action) {
  let isSending = false;

  form.onsubmit = (event) => {
    event.preventDefault();
    if (isSending) return;
    isSending = true;
    showError(form, null);
    action().catch((error) => showError(form, error)).finally(() => isSending = false);
  };
  form.onkeydown = (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    part(".primary", form).click();
  };
  // A browser cannot point at a wrong field that is folded away.
  form.addEventListener("invalid", () => {
    for (const details of form.querySelectorAll("details")) {
      if (details.querySelector(":invalid")) details.open = true;
    }
  }, true);
}
