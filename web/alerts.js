/** The list of the alerts that fire. */

import { pathOf, request } from "./api.js";
import { part, setText } from "./dom.js";
import { List } from "./list.js";

/**
 * @typedef {{key: string, name: string, text: string, priority: string, since: number,
 *   acknowledged: boolean}} Alert
 */

const list = new List(part("#alerts"), part("#new-page"));

/** @param {number} seconds since 1970 */
function describeMoment(seconds) {
  const moment = new Date(seconds * 1000);
  const isToday = moment.toDateString() === new Date().toDateString();
  const dateStyle = isToday ? undefined : "short";
  return moment.toLocaleString([], { dateStyle, timeStyle: "short" });
}

/**
 * @param {Alert} alert
 * @returns {import("./list.js").Entry}
 */
function entryOf(alert) {
  const path = pathOf("alerts", alert.key);
  const Acknowledge = () => request("POST", `${path}/ack`);
  const End = () => request("DELETE", path);
  return {
    key: alert.key,
    title: alert.name,
    tags: [alert.priority === "high" && "critical", alert.acknowledged && "acknowledged",
      `since ${describeMoment(alert.since)}`],
    excerpt: alert.text,
    actions: alert.acknowledged ? { End } : { Acknowledge, End },
  };
}

/**
 * Critical ones come first, then the newest. An acknowledged one keeps its place, so that the next
 * click does not land on another.
 * @param {{alerts: Alert[]}} data
 */
export function showAlerts({ alerts }) {
  /** @param {Alert} alert */
  const rank = (alert) => Number(alert.priority === "high");

  list.show([...alerts].sort((a, b) => rank(b) - rank(a) || b.since - a.since).map(entryOf));
  setText(part("#firing-title"), alerts.length === 1 ? "1 alert" : `${alerts.length} alerts`);
  part("#firing").hidden = alerts.length === 0;
}
