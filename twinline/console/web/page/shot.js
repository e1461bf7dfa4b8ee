// The latest shot, or an earlier one from the list.

import { request } from "./api.js";
import { impedance, waveforms } from "./curves.js";
import { byId, clockTime, fixed, html, notice, show, withSpaces, table } from "./elements.js";
import { places } from "./places.js";
import { messages, timeline } from "./timeline.js";

const LISTED = 100000;
const FILE_NAMES = { "bus.pcap": "Capture", "station.scd": "SCD" };

export class ShotView {
  constructor() {
    byId("shots").addEventListener("change", ({ target }) => this.open(target.value));
    byId("seen-by").addEventListener("change", ({ target }) => {
      this.relay = target.value;
      this.draw();
    });
    new ResizeObserver(() => this.shot && this.draw()).observe(byId("shot").firstElementChild);
  }

  async update({ last_shot }) {
    if (last_shot && last_shot !== this.latest) {
      const { shots } = await request(`shots?brief=true&limit=${LISTED}`);
      this.latest = last_shot;
      byId("shots").replaceChildren(...shots.map((shot) => html("option", { value: shot.id }, title(shot))));
      byId("shots").hidden = false;
      byId("no-shot").hidden = true;
    } else if (!this.retry) return;
    await this.open(byId("shots").value);
  }

  /** Nothing of the last shot stays in sight under this one's title. */
  async open(id) {
    this.retry = false;
    byId("shot-body").ariaBusy = "true";
    show(byId("downloads"));
    const loading = Promise.all([request(`shots/${id}`), request(`shots/${id}/curves.json`)]);
    const [shot, curves, error] = await loading.catch((error) => [null, null, error]);
    if (byId("shots").value !== id) return;
    show(byId("shot-unloaded"), error && notice(`This shot could not be loaded. ${error.message}`));
    byId("shot-body").hidden = Boolean(error);
    this.retry = error && error.status !== 404;
    if (error) return;
    const recorded = Object.keys(curves.ieds);
    Object.assign(this, { shot, curves, relay: recorded.find((name) => shot.ieds[name].tripped) ?? recorded[0] });
    byId("seen-by").hidden = byId("curves").hidden = !recorded.length;
    byId("goose").hidden = !shot.files.includes("bus.pcap");
    byId("seen-by").replaceChildren(html("legend", {}, "As seen by"), ...recorded.map((name) => {
      const checked = name === this.relay ? "" : null;
      return html("label", {}, html("input", { type: "radio", name: "relay", value: name, checked }), name);
    }));
    show(byId("downloads"), downloads(shot));
    show(byId("shot-notes"), shot.error && notice(`Not valid. ${shot.error}`), shot.notes.map((each) => notice(each)));
    show(byId("remarks"), remarks(shot).map(([source, said]) => notice(html("b", {}, `${source}: `), said.join(" "))));
    show(byId("outcomes"), outcomes(shot));
    show(byId("messages"), messages(curves.timeline));
    this.draw();
    byId("shot-body").ariaBusy = null;
  }

  draw() {
    const { shot, curves, relay } = this;
    const line = shot.line ?? [];
    const fit = (id, make) => byId(id).clientWidth && show(byId(id), make(byId(id).clientWidth));
    fit("places", (width) => places(line, tripRows(shot), width));
    fit("timeline", (width) => timeline(line, curves.timeline, width));
    if (!relay) return;
    const { bay } = line.flatMap(({ ends }) => ends).find(({ ied }) => ied === relay) ?? {};
    const moments = [
      ["fault", 0],
      ...shot.ieds[relay].trips.map(({ time_ms }) => ["trip", time_ms]),
      ...shot.breakers.filter(({ terminal }) => terminal === bay).map((each) => [each.closed ? "close" : "open", each.time_ms]),
      ...(shot.open_poles ?? []).filter(({ terminal }) => terminal === bay).map((each) => [`open ${each.open_poles}`, each.time_ms]),
    ];
    byId("impedance-title").textContent = `Impedance of loop ${curves.ieds[relay].loop}`;
    fit("waveforms", (width) => waveforms(curves.ieds[relay], moments, width));
    fit("impedance", (width) => impedance(curves.ieds[relay], width));
  }
}

/** It names whatever was not as usual when the fault struck. */
function title({ time, fault, valid, circuits, bays = {}, relays = {} }) {
  const place = fault.bus ? `bus ${fault.bus}` : `${fault.distance_km} km, circuit ${fault.circuit}`;
  const open = Object.keys(bays).filter((bay) => bays[bay].breaker !== "closed" && !bays[bay].earthed);
  const unusual = [
    ...Object.entries(circuits)
      .filter(([, state]) => state === "earthed" || (state === "open" && !open.length))
      .map(([number, state]) => `circuit ${number} ${state}`),
    ...open.map((bay) => `${bay} ${bays[bay].breaker}`),
    ...Object.entries(relays).filter(([, { mode }]) => mode !== "on").map(([name, { mode }]) => `${name} ${withSpaces(mode)}`),
  ];
  const what = [`${fault.type} at ${place}`, `${fault.rf_ohm} Ω`, ...unusual].join(", ");
  return `${time.slice(0, 10)} ${clockTime(time)} · ${what}${valid ? "" : " · not valid"}`;
}

const downloads = ({ id, files }) =>
  files.filter((file) => file !== "curves.json").map((file) => {
    const name = FILE_NAMES[file] ?? `${file.replace(/\.zip$/, "")} record`;
    return html("li", {}, html("a", { class: "button", href: `api/shots/${id}/${file}`, download: "" }, `↓ ${name}`));
  });

/** One for every trip, with its location; and one for a relay that has none. */
const tripRows = ({ ieds, line }) =>
  Object.entries(ieds).flatMap(([ied, { tripped, trips, locations, true_km }]) => {
    const count = Math.max(trips.length, locations.length, 1);
    const left = [...locations]; // a trip for a failed breaker has none
    return Array.from({ length: count }, (_, n) => ({
      ied, tripped, trip: trips[n], location: trips[n]?.fault_type === null ? undefined : left.shift(),
      label: count > 1 ? `${ied}, trip ${n + 1}` : ied,
      true_km: line ? (trips[n]?.true_km ?? true_km) : null,
    }));
  });

/** Each is who says it, and all that they say. */
const remarks = (shot) => [
  ...tripRows(shot).map(({ label, location }) => [label, (location?.warnings ?? []).map(({ message }) => message)]),
  ...Object.entries(shot.ieds).map(([name, { alarms, reclose }]) => [name, [
    ...alarms.map(({ message }) => message),
    ...reclose.map(({ state, time_ms, message }) => `Reclose ${state} at ${fixed(time_ms, 0)} ms. ${message}`),
  ]]),
].filter(([, said]) => said.length);

function outcomes(shot) {
  const rows = tripRows(shot);
  const cells = rows.map(({ ied, tripped, trip, location, true_km }) => {
    const km = location?.distance_km;
    const { mode = "on", simulation } = shot.relays?.[ied] ?? {};
    const outcome = trip ? `Trip, ${trip.element}` : tripped === null ? "Unknown" : "No trip";
    return [
      html("b", {}, ied),
      html("span", { class: trip ? "bad" : "muted" },
        outcome, mode !== "on" && ` (${withSpaces(mode)})`, simulation === false && " (Sim off)"),
      trip?.poles ?? "–",
      location?.fault_type ?? trip?.fault_type ?? "–",
      fixed(trip?.time_ms, 1),
      [location?.warnings.length > 0 && "⚠ ", html("b", {}, fixed(km, 2))],
      location?.range_km?.map((each) => fixed(each, 2)).join(" to ") ?? "–",
      fixed(km == null || true_km === null ? null : km - true_km, 2),
    ];
  });
  const methods = rows
    .filter(({ location }) => location?.method)
    .map(({ label, location }) => `${label} by ${withSpaces(location.method)}`);
  return [
    table(["Relay", "Outcome", "Poles", "Fault", ">ms", ">km", ">Range, km", ">Error, km"], cells),
    methods.length > 0 && html("p", { class: "hint" }, `Located from each relay's own bus: ${methods.join("; ")}.`),
  ];
}
