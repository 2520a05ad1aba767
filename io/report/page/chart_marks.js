// The bars, lines and points of a series.
import {box, caption, path, svg} from "./dom.js";

/**
 * A value in pixels. A bar or a step reaches from `x` to `end`.
 * @typedef {{x: number, end: number, y: number, label: string}} Point
 * @typedef {import("./data.js").Series} Series
 */

const LABELLED_POINTS = 30;
export const CHART_LETTER = 6.3;

/** @param {Point[]} points @param {number} zero */
function barsPath(points, zero) {
  return points
    .map(({x, end, y}) => {
      const gap = end - x > 5 ? Math.max(0.5, (end - x) * 0.08) : 0;
      return `M${x + gap} ${zero}V${y}H${end - gap}V${zero}z`;
    })
    .join("");
}

/**
 * Where periods are left out, nothing was used: an outline goes down to zero there, and a limit carries on.
 * @param {Point[]} points @param {number | null} zero
 */
function stepPath(points, zero) {
  return points
    .map(({x, end, y}, at) => {
      if (at === 0) return `M${x} ${y}H${end}`;
      return `${zero !== null && x - points[at - 1].end > 0.01 ? `V${zero}` : ""}H${x}V${y}H${end}`;
    })
    .join("");
}

/**
 * Each label takes the first free place round its point; one that finds none is left to the tooltip.
 * @param {Point[]} points @param {import("./chart_axes.js").Frame} frame
 */
function pointLabels(points, frame) {
  const taken = points.map(({x, y}) => ({x: x - 5, y: y - 5, width: 10, height: 10}));
  return points.slice(0, LABELLED_POINTS).flatMap(({x, y, label}) => {
    const width = label.length * CHART_LETTER;
    const places = [
      -7, -20, 6, -33, 19
    ].flatMap((up) => [x + 9, x - 9 - width].map((left) => ({x: left, y: y + up, width, height: 13})));
    const free = places.find((place) => {
      const inside = place.x >= frame.left && place.x + width <= frame.right + 20 && place.y >= 0 &&
        place.y + place.height <= frame.bottom;
      return inside &&
        taken.every(
          (other) => place.x >= other.x + other.width || other.x >= place.x + width ||
            place.y >= other.y + other.height || other.y >= place.y + place.height
        );
    });
    if (!label || !free) return [];
    taken.push(free);
    return [
      free.x > x ? caption("bar-label", free.x, free.y + 11, label)
                 : caption("bar-label end", x - 9, free.y + 11, label)
    ];
  });
}

/**
 * @param {Series} series @param {Point[]} points @param {number} zero @param {import("./chart_axes.js").Frame} frame
 */
export function seriesMarks({mark, hue}, points, zero, frame) {
  const style = `series ${mark}-mark ${hue}`;
  if (mark === "bars") return [path(style, barsPath(points, zero))];
  if (mark === "step" || mark === "limit") return [path(style, stepPath(points, mark === "step" ? zero : null))];
  if (mark === "points")
    return [
      ...points.map(({x, y}) => svg("circle", {class: style, cx: x, cy: y, r: 5})), ...pointLabels(points, frame)
    ];
  if (!points.length) return [];
  // A running total over periods is zero where the first one starts.
  const [{x, end, y}] = points;
  return [path(style, `M${x} ${end > x ? zero : y}${points.map((point) => `L${point.end} ${point.y}`).join("")}`)];
}

/**
 * The part of each bar that is above its limit.
 * @param {Point[]} bars @param {Point[]} limits
 */
export function excessMark(bars, limits) {
  const limitAt = new Map(limits.map(({x, y}) => [x, y]));
  const parts = bars.map((bar) => barsPath([bar], Math.max(bar.y, limitAt.get(bar.x) || bar.y)));
  return path("excess", parts.join(""));
}

/** @param {Series} series */
export function seriesSample({mark, hue}) {
  const style = `series ${mark}-mark ${hue}`;
  if (mark === "bars") return [box(style, 7, 1, 12, 12)];
  return [mark === "points" ? svg("circle", {class: style, cx: 13, cy: 7, r: 5}) : path(style, "M1 7h24")];
}
