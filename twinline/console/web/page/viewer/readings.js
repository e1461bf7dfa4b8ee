// One bay at the cursors: its values, its phasors, and its impedance over the zones.

import { impedance, phasorDial } from "../curves.js";
import { byId, fixed, html, show, table } from "../elements.js";
import { over, sequences, size, times } from "./signals.js";

const PATH_CYCLES = 6;

const degrees = ([real, imaginary]) => (Math.atan2(imaginary, real) * 180) / Math.PI;

function amount(value, unit) {
  if (!Number.isFinite(value)) return "–";
  return Math.abs(value) >= 1e3 ? `${fixed(value / 1e3, Math.abs(value) >= 1e5 ? 1 : 2)} k${unit}` : `${fixed(value, 0)} ${unit}`;
}

/** Angles count from the first bay's VA, as long as that is live. */
function phasorsAt(bays, bay, ms) {
  const [reference] = bays[0].phasors(ms);
  const turn = size(reference) > 1e3 ? over([size(reference), 0], reference) : [1, 0];
  const six = bay.phasors(ms).map((phasor) => times(phasor, turn));
  return [...six, ...sequences(six.slice(0, 3)), ...sequences(six.slice(3))];
}

const ROWS = [["VA", 0], ["VB", 1], ["VC", 2], ["IA", 3], ["IB", 4], ["IC", 5], ["V1", 6], ["V2", 7], ["3V0", 8], ["I1", 9], ["I2", 10], ["3I0", 11]];

function values(bays, bay, [first, second]) {
  const [own, other] = [first, second].map((ms) => ms !== null && phasorsAt(bays, bay, ms));
  const rows = ROWS.filter(([name]) => "VA" in bay.channels || !name.includes("V")).map(([name, row]) => {
    const [unit, factor] = [name.includes("V") ? "V" : "A", name.startsWith("3") ? 3 : 1];
    const rms = (phasors) => amount(factor * size(phasors[row]), unit);
    const angle = size(own[row]) > (unit === "V" ? 100 : 3) ? `${fixed(degrees(own[row]), 0)}°` : "";
    return [name, row < 6 ? amount(bay.sample(row, first), unit) : "", rms(own), angle, ...(other ? [rms(other)] : [])];
  });
  return table(["", ">Sample", ">RMS", ">Angle", ...(other ? [">RMS at 2"] : [])], rows);
}

function plane(bay, loop, ms) {
  const last = bay.windowAt(ms);
  const path_ohm = [];
  for (let n = bay.windowAt(ms - PATH_CYCLES * bay.cycle_ms); n <= last; n++) path_ohm.push(bay.impedance(loop, n) ?? [0, null]);
  const now = bay.impedance(loop, last);
  const { whose, zones_ohm } = bay[loop.endsWith("G") ? "earth" : "phase"];
  const forward = Object.values(zones_ohm).flat().filter(([, x]) => x > -0.2 * size(bay.line_ohm));
  const shown_ohm = now && size(now) < 3 * size(bay.line_ohm) ? [now, ...forward] : forward;
  byId("ohms").textContent = now ? `${fixed(now[0], 1)} ${now[1] < 0 ? "−" : "+"} j${fixed(Math.abs(now[1]), 1)} Ω` : "no current";
  return [
    impedance({ path_ohm, zones_ohm, line_ohm: bay.line_ohm, shown_ohm }, byId("plane").clientWidth),
    html("p", { class: "hint" }, `The ${PATH_CYCLES} cycles up to cursor 1, over ${whose}.`),
  ];
}

export function showReadings(bays, cursors) {
  const bay = bays.find(({ name }) => name === byId("reading-bay").querySelector(":checked")?.value);
  byId("readings").hidden = !bay;
  if (!bay) return;
  const [first, second] = cursors;
  const apart = second !== null && Math.abs(second - first);
  byId("cursor-times").textContent = apart === false
    ? `at ${fixed(first, 1)} ms` : `${fixed(apart, 2)} ms apart, ${fixed(apart / bay.cycle_ms, 2)} cycles`;
  show(byId("values"), values(bays, bay, cursors));
  const dials = phasorsAt(bays, bay, first).map((phasor) => ({ rms: size(phasor) || 0, angle_deg: degrees(phasor) }));
  show(byId("dials"), phasorDial(dials.slice(0, 3), 2e4, "Voltage phasors"), phasorDial(dials.slice(3, 6), 30, "Current phasors"),
    ["Voltages", "Currents"].map((name) => html("p", { class: "hint middle" }, name)));
  byId("plane-box").hidden = !(bay.line_ohm && "VA" in bay.channels);
  if (!byId("plane-box").hidden) show(byId("plane"), plane(bay, byId("loop").value, first));
}
