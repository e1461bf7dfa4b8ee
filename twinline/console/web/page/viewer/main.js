// The event viewer: fetches an event, hands it to each view, and sends back what the user changes.

import { checkToken, hasToken, tokenFromLink, withToken } from "../api.js";
import { byId, html, notice, show } from "../elements.js";
import { chooseFiles, onDrop, save, upload } from "./files.js";
import { markCurrent, showList } from "./list.js";
import { showPlace } from "./place.js";
import { showReadings } from "./readings.js";
import { lineFile, showSetup } from "./setup.js";
import { Bay, storedChannel } from "./signals.js";
import { showStory } from "./story.js";
import { TimePlot } from "./timeplot.js";
import { Waves } from "./waves.js";

const PLAYBACK_AFTER_MS = 600; // so that leafing through the events plays none of them
const CHANNELS_AT_FIRST = 8;

const json = async (method, path, body) => (await withToken(method, `viewer/events${path}`, body)).json();
const bytes = async (path) => (await withToken("GET", `viewer/events${path}`)).arrayBuffer();

let listing = { events: [] };
let current; // the open event: its id, what the console told of it, its bays and its stored channels
let latest = 0; // of the requests for an event, the only one that is still wanted

const rowOf = (id) => listing.events.find((each) => each.id === id);
const readings = () => current && showReadings(current.bays, plot.cursors);
const plot = new TimePlot({ onCursor: readings, onWindow: (window_ms) => change({ window_ms }) });
const waves = new Waves();

/** Says what is going on, and what went wrong. */
async function doing(words, work) {
  byId("busy").textContent = words;
  document.body.setAttribute("aria-busy", "true");
  show(byId("problems"));
  try {
    await work();
  } catch (error) {
    const lost = error instanceof TypeError && /fetch|network|load/i.test(error.message);
    show(byId("problems"), notice(`⚠ ${lost ? "twinline does not answer. Start it again, and open the link that it prints." : error.message}`));
    byId("unlock").hidden = hasToken();
    scrollTo(0, 0);
  }
  byId("busy").textContent = "";
  document.body.removeAttribute("aria-busy");
}

async function list() {
  listing = await json("GET", "");
  showList(listing, (id) => doing("Opening…", () => open(id)));
  markCurrent(current?.id);
}

async function storedOf(id, { records }, [index, n]) {
  const { name, analog, span_ms } = records[index];
  const trace = storedChannel(await bytes(`/${id}/records/${index}/${n}`));
  return { key: [index, n], title: `${name}: ${analog[n].id}`, unit: analog[n].unit, span: span_ms, trace };
}

/** A record whose phases cannot be told is shown as it is stored, so that they can be. */
const untraced = ({ records, waves = [] }) => records.flatMap(({ used, bay, analog }, index) =>
  (used || !bay || waves.some((each) => each.bay === bay) ? [] : analog.slice(0, CHANNELS_AT_FIRST).map((_, n) => [index, n])));

async function open(id, choices) {
  const number = ++latest;
  const event = await json(choices ? "PUT" : "GET", `/${id}`, choices);
  const isOther = id !== current?.id;
  // The time base moves from the trigger to the inception once a fault is located.
  const afresh = isOther || !current.bays.length || !current.event.location !== !event.location;
  const keys = afresh ? untraced(event) : current.channels.map(({ key }) => key);
  const [bays, channels] = await Promise.all([
    Promise.all(event.bays.map(async (told, n) => new Bay(told, await bytes(`/${id}/bays/${n}`)))),
    Promise.all(keys.map((key) => storedOf(id, event, key))),
  ]);
  if (number !== latest) return;
  current = { id, event, bays, channels };
  markCurrent(id);
  draw(afresh);
  if (isOther) scrollTo(0, 0);
  if (event.location && !event.location.story.playback) setTimeout(() => number === latest && playBack(current), PLAYBACK_AFTER_MS);
}

/** A window that cannot be used is refused, and the last answer stays. */
const change = (changed) => doing("Locating…", async () => {
  const { id, event } = current;
  const choices = { ...event.choices, ...changed };
  const error = changed.window_ms && event.location && (await json("PUT", `/${id}`, choices)).error;
  await open(id, error ? event.choices : choices);
  if (error) throw new Error(error);
});

async function playBack(opened) {
  let story = opened.event.location.story;
  try {
    story = await json("GET", `/${opened.id}/story`);
  } catch (error) {
    story = { ...story, playback: { summary: [`It was not run. ${error.message}`], timeline: [] } };
  }
  if (opened === current) showStory(story, goTo);
}

function goTo(ms) {
  plot.goTo(ms);
  byId("signals").scrollIntoView({ behavior: "smooth", block: "nearest" });
}

function toggles(id, type, names, isChecked) {
  const element = byId(id);
  if ([...element.elements].map(({ value }) => value).join() === names.join()) return;
  element.replaceChildren(...names.map((value, n) =>
    html("label", {}, html("input", { type, name: id, value, checked: isChecked(n) ? "" : null }), value)));
}

function drawHeadline({ id, event }) {
  const { title, subtitle, facts = [], error, notices, location, route } = event;
  document.title = `${title} – twinline`;
  byId("title").textContent = title;
  byId("subtitle").textContent = subtitle ?? "";
  show(byId("facts"), facts.map(([name, value, more]) => html("div", {}, html("dt", {}, name), html("dd", {}, html("strong", {}, value), more))));
  const clocked = event.bays.slice(1).filter(({ aligned }) => !aligned).map(({ name }) => name);
  const [wrong, warnings] = [location?.story.findings.length, event.warnings?.length];
  show(byId("notices"),
    [error, notices.join(" "), clocked.length > 0 && `Nothing in the samples has timed ${clocked.join(" or ")}: only the clocks, or the records' starts.`]
      .filter(Boolean).map((words) => notice(words)),
    location && (wrong > 0 || warnings > 0) && notice(
      location.distance_km === null && `${event.warnings[0]} `,
      wrong > 0 && [html("a", { href: "#story" }, `${wrong} ${wrong > 1 ? "things look" : "thing looks"} wrong`), ". "],
      warnings > (location.distance_km === null) && ["The location has ", html("a", { href: "#place" }, `${warnings} ${warnings > 1 ? "warnings" : "warning"}`), "."]));
  const stem = (location?.time ?? "event").replaceAll(":", "");
  const kinds = location ? [["html", "Report"], ...(route.position ? [["geojson", "GeoJSON"], ["kml", "KML"]] : [])] : [];
  byId("downloads").replaceChildren(...kinds.map(([kind, name]) =>
    html("button", { onclick: () => doing("Writing…", () => save(`viewer/events/${id}/report.${kind}`, `${stem}.${kind}`)) }, `↓ ${name}`)));
}

function drawPlot(afresh) {
  const { event: { location, prefault_ms }, bays, channels } = current;
  byId("signals").hidden = !bays.length && !channels.length;
  const window = location?.window && [location.window.start_ms, location.window.end_ms];
  plot.show({ bays, channels, steps: location?.story.timeline ?? [], window, prefault: prefault_ms }, afresh);
}

function draw(afresh) {
  const { id, event, bays } = current;
  byId("welcome").hidden = true;
  byId("event").hidden = false;
  drawHeadline(current);
  const names = bays.map(({ name }) => name);
  const circuitOf = (name) => event.terminals.find((each) => each.name === name)?.circuit;
  toggles("shown", "checkbox", names, (n) => circuitOf(names[n]) === circuitOf(names[0]));
  toggles("reading-bay", "radio", names, (n) => !n);
  const type = event.location?.fault_type;
  if (afresh && type) byId("loop").value = type.slice(0, 2);
  byId("readings").hidden = !bays.length;
  drawPlot(afresh);
  readings();
  showStory(event.location?.story, goTo);
  showPlace(event);
  waves.show(event);
  const isPlotted = (...key) => current.channels.some((each) => `${each.key}` === `${key}`);
  const plotStored = (index, n, wanted) => doing("Reading…", async () => {
    const added = wanted ? [await storedOf(id, event, [index, n])] : [];
    current.channels = [...current.channels.filter(({ key }) => `${key}` !== `${[index, n]}`), ...added];
    drawPlot(false);
  });
  showSetup(event, { isDropped: rowOf(id)?.dropped, isPlotted, change, plot: plotStored });
  for (const link of document.querySelectorAll("nav a[href^='#']")) link.hidden = byId(link.hash.slice(1)).hidden;
}

const take = (coming, toCurrent) => doing("Sending…", async () => {
  const groups = await coming;
  const large = groups.flat().find(({ size }) => size > listing.max_file_bytes);
  if (large) throw new Error(`${large.name} is larger than ${listing.max_file_bytes >> 20} MiB. Open it with: twinline view FILE`);
  const id = toCurrent ? current.id : (await json("POST", "")).id;
  try {
    await upload(id, groups, rowOf(id)?.files ?? [], (words) => (byId("busy").textContent = words));
    byId("busy").textContent = "Locating…";
    await list();
    await open(id, toCurrent ? current.event.choices : {});
  } catch (error) {
    if (!toCurrent) await json("DELETE", `/${id}`);
    throw error;
  } finally {
    await list();
  }
});

async function start(token) {
  const answer = await checkToken(token);
  byId("unlock").hidden = hasToken();
  if (!hasToken()) return;
  byId("lab").hidden = !answer.lab;
  await doing("Opening…", async () => {
    await list();
    const first = listing.events.findLast(({ dropped }) => dropped) ?? listing.events.find(({ kind }) => kind === "fault") ?? listing.events[0];
    byId("welcome").hidden = Boolean(first);
    byId("event").hidden = true;
    current = undefined;
    latest++; // nothing more is wanted of the event that was open, such as its playback
    if (first) await open(first.id);
  });
}

onDrop(() => rowOf(current?.id)?.dropped, take);
byId("open-new").onclick = byId("open-first").onclick = () => chooseFiles(take);
byId("add-files").onclick = () => chooseFiles((groups) => take(groups, true));
byId("remove").onclick = () => doing("Removing…", async () => {
  await json("DELETE", `/${current.id}`);
  await start();
});
byId("line-form").onsubmit = (event) => {
  event.preventDefault();
  take([[lineFile(event.target)]], true);
};
byId("reading-bay").onchange = byId("loop").onchange = readings;
byId("unlock").onsubmit = (event) => {
  event.preventDefault();
  start(event.target.elements.token.value);
};
let width;
new ResizeObserver(([{ contentRect }]) => {
  if (current && width !== contentRect.width) requestAnimationFrame(() => current && (showPlace(current.event), readings()));
  width = contentRect.width;
}).observe(document.querySelector("main"));
addEventListener("hashchange", () => location.hash.includes("token=") && start(tokenFromLink()));
start(tokenFromLink());
