// What the GOOSE said during a shot, as lanes and as a list.

import { fixed, svg, table } from "./elements.js";
import { drawing, legend, line, mark, scale, text, verticalGrid } from "./plot.js";

const LANE = 40;
const NUDGE = { permissive: -8, block: -8, trip: 7 }; // they often come at the same moment
const NAMES = {
  permissive: "Permissive", block: "Block", trip: "Trip", request: "3I0 request", reply: "3I0 reply",
  breaker: "Breaker open", reclose: "Reclose", pole: "Pole open", "bus trip": "Bus trip",
};

const isExchange = ({ kind }) => kind === "request" || kind === "reply";

export function timeline(circuits, entries, width) {
  const raised = entries.filter(({ raised, kind }) => raised && kind in NAMES);
  if (!raised.length) return "No GOOSE changed its state.";
  const ends = [0, 1].flatMap((side) => circuits.map((circuit) => circuit.ends[side]));
  const busOf = new Map(ends.map(({ ied, bus }) => [ied, bus]));
  const devices = [...new Set([...busOf.keys(), ...raised.map(({ device }) => device)])].filter(Boolean);
  const times = raised.map(({ time_ms }) => time_ms);
  const x = scale(Math.min(0, ...times) - 2, Math.max(...times) * 1.06 + 2, 64, width - 8);
  const y = (device) => (devices.indexOf(device) + 0.5) * LANE;
  const bottom = devices.length * LANE;

  const links = raised.filter(({ kind }) => kind === "reply").map((reply) => {
    const asked = raised.findLast(({ kind, device, time_ms }) =>
      kind === "request" && time_ms <= reply.time_ms && device !== reply.device &&
      busOf.get(device) === busOf.get(reply.device));
    const [words, early] = [reply.text.replace(/^.*: /, ""), x(reply.time_ms) < width / 2];
    return [
      asked && line(x(asked.time_ms), y(asked.device), x(reply.time_ms), y(reply.device), "exchange-link"),
      text(x(reply.time_ms) + (early ? 12 : -12), y(reply.device) + 14, words, early ? "halo" : "end halo"),
    ];
  });
  return [
    drawing(width, bottom + 32, "GOOSE events against time; the list beside it has the same",
      verticalGrid(x, 0, bottom),
      devices.map((name) => [line(x.from, y(name), x.to, y(name), "grid"), text(0, y(name) + 4, name, "strong")]),
      links,
      raised.map(({ kind, time_ms, device, text: words }) =>
        svg("g", {}, svg("title", {}, `${fixed(time_ms, 1)} ms: ${words}`),
          mark(kind, x(time_ms), y(device) + (NUDGE[kind] ?? 0)))),
      text((x.from + x.to) / 2, bottom + 29, "ms from inception", "faint middle")),
    legend(Object.entries(NAMES)
      .filter(([kind]) => raised.some((entry) => entry.kind === kind))
      .map(([kind, name]) => [name, mark(kind, 0, 0)])),
  ];
}

export function messages(entries) {
  const news = entries.filter(({ raised, text: words }) => raised || words.endsWith("closed"));
  const rows = news.map(({ time_ms, device, text: words }) => [fixed(time_ms, 1), device, words]);
  return table([">ms", "From", "Says"], rows, (n) => (isExchange(news[n]) ? "exchange" : null));
}
