// The right side of the Gantt chart: bars, links and the time scale, for the rows in view only.
import {clamp, isKnown} from "./data.js";
import {box, caption, legend, path, svg} from "./dom.js";
import {civil, DAY, dateText} from "./format.js";
import {unitsFor, unitStarts} from "./time_axis.js";

/**
 * What is drawn: on screen the part scrolled to, in print one page.
 * @typedef {object} View
 * @property {import("./plan.js").Plan} plan
 * @property {import("./outline.js").Outline} outline
 * @property {number[]} rows all that are not folded or filtered away
 * @property {Int32Array} place each task's place among `rows`, or -1
 * @property {number} first the place of the first row drawn
 * @property {number} count
 * @property {number} rowHeight
 * @property {number} from the time at the left edge
 * @property {number} dayWidth
 * @property {number} width
 * @property {boolean} links
 * @property {number} selected a task, or -1
 */

export const SCALE_HEIGHT = 44;
/** Links longer than this many rows would only be lines across the view. The selected task shows all of its own. */
const LINK_REACH = 40;
const LETTER_WIDTH = 6.2;

/**
 * Far beyond the edges, a browser would spend its time on dashes and hatching that nobody sees.
 * @param {View} view @param {number} time
 */
function xOf(view, time) {
  return clamp(Math.round(((time - view.from) / DAY) * view.dayWidth), -2000, view.width + 2000);
}

/** @param {View} view @param {number} row */
function yOf(view, row) {
  return (view.place[row] - view.first + 0.5) * view.rowHeight;
}

/** @param {View} view */
function rightEdge(view) {
  return view.from + (view.width / view.dayWidth) * DAY;
}

/** @param {string} style @param {number} x @param {number} y @param {number} size */
function diamond(style, x, y, size) {
  return path(style, `M${x} ${y - size}l${size} ${size}l${- size} ${size}l${- size} ${- size}z`);
}

/** @param {number} x @param {number} y @param {number} width */
function summaryBar(x, y, width) {
  const tip = Math.min(5, width / 2);
  return path("summary", `M${x} ${y - 4}h${width}v10l${- tip} -5H${x + tip}l${- tip} 5z`);
}

/** @param {number} from @param {number} to @param {number} y */
function floatLine(from, to, y) {
  return [path("float", `M${from} ${y + 0.5}H${to}`), path("float-end", `M${to + 0.5} ${y - 3}v7`)];
}

/** @param {View} view @param {number} row */
function baselineMark(view, row) {
  const {plan} = view;
  if (!isKnown(plan.baselineStart[row])) return [];
  const left = xOf(view, plan.baselineStart[row]);
  const y = yOf(view, row);
  if (plan.kind[row] === "milestone") return [diamond("baseline-milestone", left, y + 2, 5)];
  return [box("baseline", left, y + view.rowHeight / 4, Math.max(2, xOf(view, plan.baselineFinish[row]) - left), 3)];
}

/** @param {View} view @param {number} row @param {number} left @param {number} right */
function barMarks(view, row, left, right) {
  const {plan} = view;
  const y = yOf(view, row);
  const half = Math.round(view.rowHeight / 5);
  const complete = plan.status[row] === "complete";
  const tone = complete ? "done" : plan.critical[row] ? "critical" : "normal";
  if (plan.isSummary(row)) return [summaryBar(left, y, right - left)];
  if (plan.kind[row] === "milestone") {
    return [
      diamond(`milestone ${tone}`, left, y, half + 1), ...(tone === "critical" ? [diamond("eye", left, y, 2.5)] : [])
    ];
  }
  if (plan.kind[row] === "level_of_effort") return [box("effort", left, y - 3, right - left, 6, 2)];
  const bar = box(`bar ${tone}`, left, y - half, right - left, 2 * half, 2);
  if (plan.status[row] !== "in_progress") return [bar];
  const done = Math.min(plan.resume[row], plan.now, plan.finish[row]);
  return [bar, box("bar done", left, y - half, xOf(view, done) - left, 2 * half, 2)];
}

/**
 * After the bar where there is room, else before it.
 * @param {View} view @param {number} row @param {number} left @param {number} right
 */
function barLabel(view, row, left, right) {
  const {plan} = view;
  if (plan.kind[row] !== "milestone" || right < 0 || left > view.width) return [];
  const words = dateText(plan.finish[row]);
  const after = right + 12 + words.length * LETTER_WIDTH <= view.width;
  const [x, y] = [after ? right + 10 : left - 14, yOf(view, row)];
  const width = words.length * LETTER_WIDTH * 0.85;
  // The ground keeps a link from striking the date through.
  const ground = box("label-ground", after ? x : x - width, y - 4, width, 9);
  return [ground, caption(after ? "bar-label" : "bar-label end", x, y + 4, words)];
}

/** @param {View} view @param {number} row */
function taskMarks(view, row) {
  const {plan} = view;
  if (!isKnown(plan.start[row])) return null;
  const left = xOf(view, plan.start[row]);
  const right = Math.max(xOf(view, plan.finish[row]), left + 3);
  const slack = isKnown(plan.floatEnd[row]) ? xOf(view, plan.floatEnd[row]) : right;
  const float = slack > right + 2 ? floatLine(right, slack, yOf(view, row)) : [];
  const marks = [...baselineMark(view, row), ...float, ...barMarks(view, row, left, right)];
  return svg("g", {"data-task": row}, ...marks, ...barLabel(view, row, left, right));
}

/**
 * Drops onto the successor's bar where it can, as planners draw it; else goes round to its end.
 * @param {View} view @param {import("./plan.js").Link} link
 */
function linkRoute(view, link) {
  const {plan} = view;
  const [out, into] = [link.type[0] === "F" ? 1 : -1, link.type[1] === "S" ? 1 : -1];
  const x1 = xOf(view, (out > 0 ? plan.finish : plan.start)[link.from]) + 0.5;
  const x2 = xOf(view, (into > 0 ? plan.start : plan.finish)[link.to]) + 0.5;
  const [y1, y2] = [yOf(view, link.from) + 0.5, yOf(view, link.to) + 0.5];
  const down = Math.sign(y2 - y1);
  const point = plan.kind[link.to] === "milestone";
  if (link.type === "FS" && x2 >= x1 - 1) {
    const tip = y2 - down * (view.rowHeight / 5 + 2);
    return {
      line: `M${x1} ${y1}H${point ? x2 : x2 + 3}V${tip}`,
      head: `M${point ? x2 : x2 + 3} ${tip}l-3 ${- 4 * down}h6z`
    };
  }
  const tip = x2 - into * (point ? 7 : 1);
  const [turn, back] = [x1 + out * 7, tip - into * 9];
  const middle = out === into ? `H${turn}V${y2 - (down * view.rowHeight) / 2}H${back}`
                              : `H${out * Math.max(out * turn, out * back)}`;
  return {line: `M${x1} ${y1}${middle}V${y2}H${tip}`, head: `M${tip} ${y2}l${- 4 * into} -3v6z`};
}

/** @param {View} view */
function linkMarks(view) {
  const {plan, place, selected} = view;
  /** @type {Record<string, {line: string, head: string}[]>} */
  const routes = {normal: [], "normal resource": [], critical: [], "critical resource": [], chosen: []};
  const drawable = (/** @type {number} */ row) => place[row] >= 0 && isKnown(plan.start[row]);
  const near =
    view.links ? view.rows.slice(Math.max(0, view.first - LINK_REACH), view.first + view.count + LINK_REACH) : [];
  for (const row of near) {
    for (const link of plan.links[row]) {
      if (link.from !== row || !drawable(row) || !drawable(link.to) ||
          Math.abs(place[link.to] - place[row]) > LINK_REACH)
        continue;
      const tone = link.driving && plan.critical[row] && plan.critical[link.to] ? "critical" : "normal";
      routes[link.forResource ? `${tone} resource` : tone].push(linkRoute(view, link));
    }
  }
  for (const link of selected < 0 ? [] : plan.links[selected]) {
    if (drawable(link.from) && drawable(link.to)) routes.chosen.push(linkRoute(view, link));
  }
  return Object.entries(routes).flatMap(
    ([tone, list]) =>
      [path(`link ${tone}`, list.map((route) => route.line).join("")),
       path(`link-head ${tone}`, list.map((route) => route.head).join("")),
  ]
  );
}

/** @param {View} view @param {number} height */
function background(view, height) {
  const {plan} = view;
  const to = rightEdge(view);
  const {minor, major} = unitsFor(view.dayWidth);
  const lines = unitStarts(
                  minor.months || !major ? minor : major, view.from, to
  ).map((time) => `M${xOf(view, time) + 0.5} 0v${height}`);
  let daysOff = "";
  plan.offFrom.forEach((from, at) => {
    const after = plan.offTo[at];
    // Weekends too narrow to see would only stripe the chart; a shutdown still shows.
    if (after < view.from || from > to || (view.dayWidth < 3.5 && after - from < Math.max(5, 3 / view.dayWidth) * DAY))
      return;
    daysOff += `M${xOf(view, from)} 0H${xOf(view, after)}v${height}H${xOf(view, from)}z`;
  });
  return [path("day-off", daysOff), path("grid", lines.join(""))];
}

/** @param {View} view @param {number} height */
export function drawBars(view, height) {
  const {plan} = view;
  const rows = view.rows.slice(view.first, view.first + view.count);
  const now = plan.dataDate !== null && path("data-date", `M${xOf(view, plan.dataDate)} 0v${height}`);
  const marks = [...background(view, height), ...linkMarks(view), ...rows.map((row) => taskMarks(view, row)), now];
  return svg("svg", {class: "bars", width: view.width, height, "aria-hidden": true}, ...marks);
}

/** @param {View} view @param {import("./time_axis.js").Unit} unit @param {boolean} upper */
function scaleTier(view, unit, upper) {
  const starts = unitStarts(unit, view.from, rightEdge(view));
  const top = upper ? 0 : SCALE_HEIGHT / 2;
  return starts.slice(0, -1).flatMap((time, at) => {
    const edge = xOf(view, time);
    const [left, right] = [Math.max(edge, 0), Math.min(xOf(view, starts[at + 1]), view.width)];
    const words = (upper ? unit.long : unit.short)(civil(time));
    const line = path("grid", `M${edge + 0.5} ${top}v${SCALE_HEIGHT / 2}`);
    if (right - left < words.length * LETTER_WIDTH + (upper ? 12 : 4)) return [line];
    return [
      line, upper ? caption("major", left + 6, 16, words) : caption("minor middle", (left + right) / 2, top + 15, words)
    ];
  });
}

/** @param {View} view */
export function drawScale(view) {
  const {minor, major} = unitsFor(view.dayWidth);
  const {dataDate} = view.plan;
  const now = dataDate !== null && path("data-date-tip", `M${xOf(view, dataDate)} ${SCALE_HEIGHT}l-5 -6h10z`);
  const tiers = [...(major ? scaleTier(view, major, true) : []), ...scaleTier(view, minor, false)];
  return svg("svg", {class: "scale", width: view.width, height: SCALE_HEIGHT, "aria-hidden": true}, ...tiers, now);
}

/** @param {import("./plan.js").Plan} plan */
export function ganttLegend(plan) {
  /** @type {[boolean, SVGElement[], string][]} */
  const entries = [
    [true, [box("bar normal", 1, 2, 24, 10, 2)], "Task"],
    [plan.critical.includes(true), [box("bar critical", 1, 2, 24, 10, 2)], "Critical"],
    [plan.done.some((share) => share > 0), [box("bar done", 1, 2, 24, 10, 2)], "Done"],
    [plan.kind.includes("summary"), [summaryBar(1, 6, 24)], "Summary"],
    [plan.kind.includes("level_of_effort"), [box("effort", 1, 4, 24, 6, 2)], "Level of effort"],
    [plan.kind.includes("milestone"), [diamond("milestone normal", 13, 7, 6)], "Milestone"],
    [
      plan.links.some((links) => links.some((link) => link.forResource)), [path("link resource", "M1 7.5H25")],
      "Waits for a resource"
    ],
    [plan.floatEnd.some(isKnown), floatLine(1, 24, 7), "Float"],
    [plan.baselineStart.some(isKnown), [box("baseline", 1, 6, 24, 3)], "Baseline"],
    [plan.offFrom.length > 0, [box("day-off sample", 7, 0, 12, 14)], "Days off"],
    [plan.dataDate !== null, [path("data-date", "M13 0v14")], `Data date, ${dateText(plan.now)}`],
  ];
  return legend(entries.filter(([shown]) => shown).map(([, marks, meaning]) => [marks, meaning]));
}
