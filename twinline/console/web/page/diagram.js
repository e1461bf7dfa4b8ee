// The single-line diagram. What can take the focus is drawn once, and only its state is redrawn.

import { send } from "./api.js";
import { byId, fixed, show, svg } from "./elements.js";
import { line, text } from "./plot.js";
import { conductors, coupling, equipment, rowsOf, ruler } from "./route.js";

const WIDTH = 920;
const LINE_END = 190; // from the edge
const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -100, End: 100 };

export class Diagram {
  /** `onAim` is given a circuit's number, a distance in km, and the leg if it is on one. */
  constructor(station, onAim) {
    this.onAim = onAim;
    this.rows = rowsOf(station, LINE_END, WIDTH - LINE_END);
    this.sliders = new Map();
    this.breakers = new Map();
    this.buses = this.busRuns().map((run) => ({ ...station.buses.find(({ name }) => name === run.bus), ...run }));
    this.stateLayer = svg("g");
    this.overlay = svg("g", { "pointer-events": "none" });
    this.pointer = svg("g", { "pointer-events": "none" });
    const circuits = this.rows.filter(({ leg }) => !leg);
    const notes = Math.max(...this.buses.map((bus) => busNotes(bus).length));
    const viewBox = `0 0 ${WIDTH} ${this.rows.at(-1).y + 72 + 17 * notes}`;
    byId("diagram").replaceChildren(svg("svg", { viewBox, role: "group", "aria-label": "Single-line diagram" },
      this.buses.map(busBar),
      this.stateLayer,
      this.rows.map((row) => [ruler(row), equipment(row)]),
      circuits.map((row, n) => n > 0 && coupling(circuits[n - 1], row)),
      this.rows.map((row) => {
        const [first, ...others] = row.ends.map((end) => this.breaker(row, end));
        return [first, this.slider(row), others];
      }),
      this.pointer, this.overlay));
  }

  /** Neighbouring circuits that end on one bus share its bar. */
  busRuns() {
    const runs = [];
    for (const { ends, leg, y } of this.rows) {
      for (const end of ends) {
        const above = !leg && runs.findLast(({ busX }) => busX === end.busX);
        if (above?.bus === end.bus) above.bottom = y;
        else runs.push({ ...end, top: y, bottom: y });
      }
    }
    return runs;
  }

  slider({ key, circuit, leg, from, to, x, y }) {
    const aim = (km) => this.onAim(circuit.number, Math.min(Math.max(km, from), to), leg);
    const slider = svg("g", {
      role: "slider", tabindex: 0, "aria-label": `Fault on ${leg ? `tap ${leg} of ` : ""}circuit ${circuit.number}, km`,
      "aria-valuemin": from, "aria-valuemax": to, "aria-valuenow": (from + to) / 2,
      onclick: (event) => {
        const box = slider.firstChild.getBoundingClientRect();
        const share = (event.clientX - box.left) / box.width;
        aim(+(from + (x.to > x.from ? share : 1 - share) * (to - from)).toFixed(1));
      },
      onkeydown: (event) => {
        if (!(event.key in STEPS)) return;
        event.preventDefault();
        const km = +slider.getAttribute("aria-valuenow") + (STEPS[event.key] * (to - from)) / 100;
        aim(+km.toFixed(3));
      },
    }, svg("rect", { x: Math.min(x.from, x.to), y: y - 24, width: Math.abs(x.to - x.from), height: 48, rx: 4, class: "reach" }));
    this.sliders.set(key, slider);
    return slider;
  }

  breaker({ y }, { bay, breakerX: x }) {
    const move = () => send({ command: "breaker", bay, close: !button.classList.contains("closed") });
    const button = svg("g", {
      role: "button", tabindex: 0, onclick: move,
      onkeydown: (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        move();
      },
    },
    svg("rect", { x: x - 28, y: y - 22, width: 56, height: 60, class: "reach" }),
    svg("rect", { x: x - 13, y: y - 13, width: 26, height: 26, rx: 2, class: "box" }));
    this.breakers.set(bay, button);
    return button;
  }

  aim(place) {
    this.sliders.get(`${place.circuit}${place.leg ?? ""}`)?.setAttribute("aria-valuenow", place.distance_km);
    const at = this.pointOf(place);
    show(this.pointer, at && [
      svg("path", { d: `M${at.x} ${at.y + 2}l-8 13h16z`, class: "aim" }),
      !place.bus && [
        svg("rect", { x: at.x - 35, y: at.y + 13, width: 70, height: 21, rx: 4, class: "aim" }),
        text(at.x, at.y + 28, `${place.distance_km} km`, "small strong middle reversed"),
      ],
    ]);
  }

  /** A fault beyond a bus is drawn just outside it. */
  pointOf({ bus, beyond_km, circuit, distance_km, leg }) {
    const run = this.buses.find(({ name, adjacent }) => name === bus || adjacent.some((each) => each.bus === bus));
    if (run) {
      const outside = beyond_km || run.name !== bus;
      return { x: outside ? run.outward(119) : run.busX, y: (run.top + run.bottom) / 2 };
    }
    const row = this.rows.find(({ key }) => key === `${circuit}${leg ?? ""}`);
    return row && row.from <= distance_km && distance_km <= row.to && { x: row.x(distance_km), y: row.y };
  }

  update(state) {
    for (const [bay, button] of this.breakers) {
      const position = state.bays[bay].breaker ?? "unknown";
      button.setAttribute("class", `breaker ${position}`);
      button.setAttribute("aria-label", `${position === "closed" ? "Open" : "Close"} breaker ${bay}, now ${position}`);
    }
    show(this.stateLayer, this.rows.map((row) => {
      const live = row.circuit.ends.some((end) => state.bays[end.bay].breaker === "closed");
      return [conductors(row, this.rows, live), row.ends.map((end) => bayState(row, end, state))];
    }));
    const at = state.fault && this.pointOf(state.fault);
    show(this.overlay, at && [
      svg("path", { d: `M${at.x} ${at.y}l13-21h-8l8-19h-10l-11 26h9z`, class: "bolt" }),
      text(at.x, at.y - 46, `${state.fault.type} fault`, "bad middle halo"),
    ]);
  }
}

const busNotes = ({ adjacent, equipment: fitted }) => [
  ...adjacent.map(({ bus, length_km }) => `${length_km} km on to ${bus}`),
  ...fitted.map(({ kind, rating, leg }) => `${rating} ${kind}${leg ? ` towards ${leg}` : ""}`),
];

function busBar(bus) {
  const { name, side, outward, busX: x, top, bottom } = bus;
  const [middle, source] = [(top + bottom) / 2, outward(160)];
  return [
    line(x, top - 34, x, bottom + 34, "bus"),
    text(x, top - 64, `Bus ${name}`, "title middle"),
    text(x, top - 47, `${+bus.nominal_kv.toFixed(1)} kV`, "small faint middle"),
    (bus.source || bus.adjacent.length > 0) && line(outward(140), middle, x, middle, "conductor"),
    bus.source && [
      svg("circle", { cx: source, cy: middle, r: 20, class: "conductor" }),
      svg("path", { d: `M${source - 11} ${middle}q5.5 -13 11 0t11 0`, class: "thin" }),
    ],
    busNotes(bus).map((words, n) => text(outward(180), bottom + 69 + 17 * n, words, `small ${side ? "end" : ""}`)),
  ];
}

function bayState({ y }, { bay, ied, side, outward, breakerX: x, busX }, state) {
  const { breaker, earthed } = state.bays[bay];
  const { measurements, trip, location } = state.ieds[ied] ?? {};
  const [edge, align] = [outward(76), side ? "end" : ""];
  const { distance_km: km, warnings = [] } = location?.location ?? {};
  return [
    line(busX, y, x, y, "conductor"),
    text(x, y - 21, bay, "strong middle"),
    text(x, y + 31, breaker ?? "unknown", `small middle ${breaker === "closed" ? "faint" : "strong"}`),
    earthed && svg("path", { d: `M${outward(18)} ${y}v-16m-9 0h18m-15-4h12m-9-4h6`, class: "thin" }),
    trip
      ? text(edge, y + 51, `${ied} TRIP ${trip.poles?.length === 1 ? `${trip.poles}, ` : ""}${trip.element}${km == null ? "" : ` · ${fixed(km, 2)} km`}${warnings.length ? " ⚠" : ""}`, `bad ${align}`)
      : text(edge, y + 51, earthed ? "Earthed" : flow(measurements, side), `small ${align}`),
  ];
}

function flow(measurements, side) {
  if (!measurements?.valid) return "No measurement";
  const { p_mw, q_mvar, phasors } = measurements;
  const arrow = Math.abs(p_mw) < 0.05 ? "" : p_mw > 0 === !side ? "→ " : "← ";
  return `${arrow}${fixed(Math.abs(p_mw), 1)} MW · ${fixed(q_mvar, 1)} Mvar · ${fixed(phasors.IA.rms, 0)} A`;
}
