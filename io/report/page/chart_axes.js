// Scales and axes of the charts.
import {caption, path} from "./dom.js";
import {cellText, civil, DAY, shortNumber} from "./format.js";
import {unitsFor, unitStarts} from "./time_axis.js";

/**
 * @typedef {{left: number, right: number, top: number, bottom: number}} Frame
 * @typedef {object} Scale
 * @property {(value: number) => number} at the pixel of a value
 * @property {[number, string][]} ticks
 */

const TIME_LABEL_ROOM = 66;

/** @param {number} from @param {number} to @param {number} first @param {number} last */
function linear(from, to, first, last) {
  return (/** @type {number} */ value) => first + ((value - from) / (to - from)) * (last - first);
}

/**
 * Widened to round numbers, with a tick about every `spacing` pixels.
 * @param {[number, number]} values @param {[number, number]} pixels @param {import("./data.js").ColumnType} type
 * @returns {Scale}
 */
export function numberScale([least, most], [first, last], type, spacing = 50) {
  const range = most - least || Math.abs(most) || 1;
  const rough = range / Math.max(2, Math.abs(last - first) / spacing);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) || 10);
  const low = Math.floor(least / step + 1e-9);
  const high = Math.max(Math.ceil(most / step - 1e-9), low + 1);
  const values = Array.from({length: high - low + 1}, (_, count) => (low + count) * step);
  return {
    at: linear(low * step, high * step, first, last),
    ticks: values.map((value) => [value, type === "ratio" ? cellText(value, type) : shortNumber(value)]),
  };
}

/**
 * @param {[number, number]} times @param {[number, number]} pixels
 * @returns {Scale}
 */
export function timeScale([from, to], [first, last]) {
  const dayWidth = ((last - first) / (to - from)) * DAY;
  const {minor} = unitsFor(dayWidth, TIME_LABEL_ROOM / 2);
  const every = Math.ceil(TIME_LABEL_ROOM / (minor.days * dayWidth));
  const starts = unitStarts(minor, from, to).filter((time) => time >= from && time <= to);
  const shown = starts.filter((_, count) => count % every === 0);
  const year = (/** @type {number} */ count) => civil(shown[count]).getUTCFullYear();
  /** @param {number} count */
  const suffix = (count) =>
    (!minor.months && (count === 0 || year(count) !== year(count - 1)) ? ` ${year(count)}` : "");
  return {
    at: linear(from, to, first, last),
    ticks: shown.map((time, count) => [time, minor.long(civil(time)) + suffix(count)]),
  };
}

/** @param {Frame} frame @param {Scale} scale */
export function valueAxis(frame, scale) {
  return scale.ticks.flatMap(([value, label]) => {
    const y = Math.round(scale.at(value)) + 0.5;
    return [
      path(value === 0 ? "axis" : "grid", `M${frame.left} ${y}H${frame.right}`),
      caption("minor end", frame.left - 8, y + 4, label)
    ];
  });
}

/** @param {Frame} frame @param {Scale} scale */
export function bottomAxis(frame, scale) {
  return scale.ticks.flatMap(([value, label]) => {
    const x = Math.round(scale.at(value)) + 0.5;
    return [path("axis", `M${x} ${frame.bottom}v5`), caption("minor middle", x, frame.bottom + 18, label)];
  });
}
