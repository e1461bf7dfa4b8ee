// A card for each relay: its phasors, alarms, subscriptions and settings.

import { send } from "./api.js";
import { phasorDial } from "./curves.js";
import { byId, clockTime, fixed, html, notice, show, withSpaces, table } from "./elements.js";

const MODES = ["on", "blocked", "test", "test_blocked", "off"];
const HOLD_MS = 1500; // after a change, until the relay's next report can have shown it
const QUANTITIES = [
  { label: "Voltage phasors", names: ["VA", "VB", "VC", "V0"], unit: "kV", per: 1000, decimals: 1, least: 1000 },
  { label: "Current phasors", names: ["IA", "IB", "IC", "3I0"], unit: "A", per: 1, decimals: 0, least: 10 },
];

export class Relays {
  constructor() {
    this.cards = new Map();
  }

  update({ ieds }) {
    for (const [name, relay] of Object.entries(ieds)) {
      if (!this.cards.has(name)) this.cards.set(name, new Card(name));
      this.cards.get(name).update(relay);
    }
  }

  lost() {
    for (const card of this.cards.values()) card.mark("? Out of date", "muted", false);
  }
}

class Card {
  constructor(name) {
    this.heldUntil = 0;
    const status = html("p", { role: "status" });
    const set = (change) => {
      this.heldUntil = performance.now() + HOLD_MS;
      send({ command: "set", ied: name, ...change }, status);
    };
    this.mode = html("select", { onchange: () => set({ mode: this.mode.value }) },
      MODES.map((value) => html("option", { value }, value.replace("_", "/"))));
    this.simulation = html("select", { onchange: () => set({ simulation: this.simulation.value === "true" }) },
      html("option", {}, "true"), html("option", {}, "false"));
    this.condition = html("span");
    this.phasors = html("div", { class: "phasors" });
    this.facts = html("p", { class: "hint" });
    this.alarms = html("div");
    this.tally = html("summary");
    this.subscriptions = html("div", { class: "scroll" });
    this.article = html("article", { class: "card", "aria-label": `Relay ${name}` },
      html("div", { class: "heading" }, html("h3", {}, name), this.condition),
      this.phasors, this.facts,
      html("div", { class: "fields" },
        html("label", {}, "LLN0.Mod", this.mode), html("label", {}, "LPHD.Sim", this.simulation)),
      this.alarms, html("details", {}, this.tally, this.subscriptions), status);
    byId("cards").append(this.article);
  }

  mark(words, kind, current) {
    show(this.condition, html("span", { class: kind }, words));
    this.article.classList.toggle("stale", !current);
    this.mode.disabled = this.simulation.disabled = !current;
  }

  update({ online, measurements, alarms, trip }) {
    this.mark(...condition(online, measurements, trip), online);
    show(this.alarms, alarms.length
      ? alarms.map(({ time, message }) => notice(`⚠ ${clockTime(time)} ${message}`))
      : html("p", { class: "muted" }, online ? "No alarms" : "Alarms unknown"));
    const subscriptions = measurements?.subscriptions ?? [];
    const live = subscriptions.filter((each) => each.live).length;
    show(this.tally, `Subscriptions: ${measurements ? `${live} of ${subscriptions.length} live` : "unknown"}`);
    show(this.subscriptions, table(["Stream", "State", ">Lost"], subscriptions.map(subscription)));
    show(this.phasors, measurements?.valid && QUANTITIES.map((each) => phasors(measurements.phasors, each)));
    show(this.facts, measurements?.valid &&
      `${fixed(measurements.frequency_hz, 2)} Hz · parallel circuit ${withSpaces(measurements.settings_group)}`);
    if (measurements && performance.now() > this.heldUntil) {
      for (const key of ["mode", "simulation"]) {
        if (this[key].value !== String(measurements[key])) this[key].value = measurements[key];
      }
    }
  }
}

function condition(online, measurements, trip) {
  if (!online) return ["✕ Offline", "bad"];
  if (trip) return [`✕ Tripped ${trip.poles?.length === 1 ? `pole ${trip.poles} ` : ""}by ${trip.element}`, "bad"];
  if (measurements.mode !== "on") return [`⚠ Mode ${withSpaces(measurements.mode)}`, "bad"];
  return measurements.valid ? ["✓ Protecting", "well"] : ["⚠ No samples", "bad"];
}

const subscription = ({ stream, live, simulated, missing }) => [
  stream,
  html("span", { class: live ? "state well" : "state bad" }, live ? `✓ live${simulated ? ", sim" : ""}` : "✕ silent"),
  missing,
];

function phasors(all, { label, names, unit, per, decimals, least }) {
  const row = (name) => html("tr", {},
    html("th", { scope: "row" }, name),
    html("td", { class: "number" }, `${fixed(all[name].rms / per, decimals)} ${unit}`),
    html("td", { class: "number muted" }, all[name].rms < least / 10 ? "" : `${fixed(all[name].angle_deg, 0)}°`));
  return html("div", {},
    phasorDial(names.slice(0, 3).map((name) => all[name]), least, label),
    html("table", {}, names.map(row)));
}
