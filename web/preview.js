/** Plays a page as lcdd would show it, by asking for one frame after another. */

import { request } from "./api.js";
import { sleep } from "./dom.js";
import { pageVisible } from "./events.js";
import { Glass } from "./glass.js";

const TYPING_PAUSE_MS = 60;
const SHORTEST_FRAME_S = 0.1;
/** A variable or a reading may change at any time. */
const VALUES_INTERVAL_S = 1;
const LONGEST_PLAY_S = 86400;
const PITCH_PX = 3;

export class Preview {
  /**
   * @param {HTMLElement} stage
   * @param {(error: ?Error, warnings: string[]) => void} onVerdict
   */
  constructor(stage, onVerdict) {
    this.stage = stage;
    this.onVerdict = onVerdict;
    this.glass = new Glass(stage, "The preview shows", PITCH_PX);
    this.plays = 0;
  }

  /**
   * Goes on until the next call, the page comes to rest, or the preview is put away.
   * @param {import("./api.js").PageFields} page
   */
  async play(page) {
    const play = ++this.plays;
    const isWanted = () => play === this.plays && this.stage.offsetParent !== null;

    await sleep(TYPING_PAUSE_MS);
    for (let at = 0; isWanted();) {
      const screen = await request("POST", `v1/preview?at=${at}`, page).catch((error) => error);
      const failed = screen instanceof Error;
      if (!isWanted()) return;
      if (at === 0) this.onVerdict(failed ? screen : null, screen.warnings || []);
      if (failed) return;
      this.glass.draw({ ...screen, on: true, backlight: true });

      const moves = screen.next_at === null ? Infinity : screen.next_at;
      const due = Math.min(moves, page.template ? at + VALUES_INTERVAL_S : Infinity);
      const next = Math.max(due, at + SHORTEST_FRAME_S);
      if (next > LONGEST_PLAY_S) return;
      await sleep((next - at) * 1000);
      await pageVisible();
      at = next;
    }
  }
}
