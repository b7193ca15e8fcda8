/** The live values, to look at and to insert. lcdd reads for the list only while it shows. */

import { request } from "./api.js";
import { find, part, sleep } from "./dom.js";
import { pageVisible } from "./events.js";
import { List } from "./list.js";

/**
 * @typedef {import("./editor.js").Editor} Editor
 * @typedef {{name: string, kind: string, text: ?string, count?: number}} Value
 */

/** The first answer only starts some readings, so the second is asked for soon. */
const FIRST_PAUSE_MS = 500;
const PAUSE_MS = 2000;
const MOST_SHOWN = 300;

export class ValueBrowser {
  /**
   * @param {Editor} messageEditor
   * @param {Editor} pageEditor
   */
  constructor(messageEditor, pageEditor) {
    this.messageEditor = messageEditor;
    this.pageEditor = pageEditor;
    this.panel = part("#values");
    this.filter = find("#value-filter", HTMLInputElement);
    this.list = new List(part("#value-list"), this.filter);
    /** @type {Value[]} */
    this.values = [];
    this.visits = 0;

    this.panel.addEventListener("select-tab", () => this.follow());
    this.filter.oninput = () => this.show();
  }

  /** Goes on until the tab is left. A lost connection is reported by the event stream. */
  async follow() {
    const visit = ++this.visits;
    const isWanted = () => visit === this.visits && !this.panel.hidden;

    for (let pause = FIRST_PAUSE_MS; isWanted(); pause = PAUSE_MS) {
      const reply = await request("GET", "v1/values").catch(() => null);
      if (reply) this.values = reply.values;
      this.show();
      await sleep(pause);
      await pageVisible();
    }
  }

  /**
   * @param {Value} value
   * @returns {import("./list.js").Entry}
   */
  entry({ name, kind, text, count }) {
    const isCounted = text === null && count !== undefined;
    const title = isCounted ? `{${name}|count}` : `{${name}}`;

    return {
      title,
      tags: [kind],
      excerpt: isCounted ? String(count) : text === null ? "--" : text,
      actions: {
        "To message": () => this.messageEditor.insert(title),
        "To page": () => this.pageEditor.insert(title),
      },
    };
  }

  show() {
    const wanted = this.filter.value.trim().toLowerCase();
    const found = this.values.filter(({ name }) => name.toLowerCase().includes(wanted));

    this.list.show(found.slice(0, MOST_SHOWN).map((value) => this.entry(value)));
    part("#more-values").hidden = found.length <= MOST_SHOWN;
  }
}
