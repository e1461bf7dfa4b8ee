// Scales, axes and marks.

import { html, svg } from "./elements.js";

export const line = (x1, y1, x2, y2, kind) => svg("line", { x1, y1, x2, y2, class: kind });

export const text = (x, y, words, kind) => svg("text", { x, y, class: kind }, words);

export const drawing = (width, height, label, ...children) =>
  svg("svg", { viewBox: `0 0 ${width} ${height}`, width, role: "img", "aria-label": label }, children);

export function scale(low, high, from, to) {
  const place = (value) => from + ((value - low) / (high - low || 1)) * (to - from);
  return Object.assign(place, { low, high, from, to });
}

/** Round values within a scale, at least `spacing` pixels apart. */
export function ticks({ low, high, from, to }, spacing) {
  const least = ((high - low || 1) * spacing) / Math.max(Math.abs(to - from), spacing);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((each) => each * power >= least);
  const values = [];
  for (let n = Math.ceil(low / step); n * step <= high; n++) values.push(+(n * step).toPrecision(10));
  return values;
}

const signed = (value) => String(value).replace("-", "−");

export const verticalGrid = (x, top, bottom, labelled = true, spacing = 48) =>
  ticks(x, spacing).map((value) => [
    line(x(value), top, x(value), bottom, value ? "grid" : "axis"),
    labelled && text(x(value), bottom + 14, signed(value), "faint middle"),
  ]);

export const horizontalGrid = (y, left, right, spacing) =>
  ticks(y, spacing).map((value) => [
    line(left, y(value), right, y(value), value ? "grid" : "axis"),
    text(left - 6, y(value) + 4, signed(value), "faint end"),
  ]);

/** A missing value breaks the curve. */
export function curve(points, x, y, kind) {
  const step = ([across, up], n) => {
    if (up === null) return "";
    return `${n && points[n - 1][1] !== null ? "L" : "M"}${x(across).toFixed(1)} ${y(up).toFixed(1)}`;
  };
  return svg("path", { d: points.map(step).join(""), class: kind });
}

const DISC = "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0";
const SHAPES = {
  trip: "M-7-4l3-3 4 4 4-4 3 3-4 4 4 4-3 3-4-4-4 4-3-3 4-4z",
  permissive: "M0-7 7 6H-7z",
  block: "M0 7 7-6H-7z",
  breaker: "M-6-6H6V6H-6z",
  request: "M7 0-6 7V-7z",
  reply: "M-7 0 6 7V-7z",
  reclose: "M-2-7h4v5h5v4h-5v5h-4v-5h-5v-4h5z",
  pole: "M0-7 4 0 0 7-4 0z",
  "bus trip": "M0-8 2-2 8 0 2 2 0 8-2 2-8 0-2-2z",
  uncompensated: "M0-7 7 0 0 7-7 0z",
  located: DISC,
  settled: DISC,
};

export const mark = (kind, x, y) =>
  svg("path", { d: SHAPES[kind], transform: `translate(${x} ${y})`, class: `mark ${kind}` });

/** Each entry is a name and its sample, drawn around the origin. */
export const legend = (entries) =>
  html("ul", { class: "legend" }, entries.map(([name, sample]) =>
    html("li", {}, svg("svg", { viewBox: "-12 -8 24 16", width: 24, "aria-hidden": true }, sample), name)));
