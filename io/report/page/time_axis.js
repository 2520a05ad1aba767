// Days, weeks, months and years along an axis.
import {civil, DAY, MONTHS} from "./format.js";

/**
 * @typedef {object} Unit
 * @property {number} days its usual length
 * @property {number} months its length in months, if it is counted in those
 * @property {number} room the pixels that its short label needs
 * @property {(date: Date) => string} short
 * @property {(date: Date) => string} long says enough to stand alone
 */

/** @param {Date} date */
const dayName = (date) => String(date.getUTCDate());
/** @param {Date} date */
const monthName = (date) => MONTHS[date.getUTCMonth()];
/** @param {Date} date */
const quarterName = (date) => `Q${Math.floor(date.getUTCMonth() / 3) + 1}`;
/** @param {Date} date */
const yearName = (date) => String(date.getUTCFullYear());
/** @param {Date} date */
const dayAndMonth = (date) => `${dayName(date)} ${monthName(date)}`;
/** @param {Date} date */
const monthAndYear = (date) => `${monthName(date)} ${yearName(date)}`;

/** @type {Unit[]} */
const UNITS = [
  {days: 1, months: 0, room: 18, short: dayName, long: dayAndMonth},
  {days: 7, months: 0, room: 24, short: dayName, long: dayAndMonth},
  {days: 30.4, months: 1, room: 27, short: monthName, long: monthAndYear},
  {days: 91.3, months: 3, room: 24, short: quarterName, long: monthAndYear},
  ...[1, 5, 25, 100, 1000].map(
    (years) => ({days: 365 * years, months: 12 * years, room: 36, short: yearName, long: yearName})
  ),
];
const MONTH_UNIT = UNITS[2];
const YEAR_UNIT = UNITS[4];

/**
 * The smallest unit with room for its label, and the one that goes above it.
 * @param {number} dayWidth @param {number} [room]
 */
export function unitsFor(dayWidth, room) {
  const minor = UNITS.find((unit) => unit.days * dayWidth >= (room || unit.room)) || UNITS[UNITS.length - 1];
  if (minor.months >= 12) return {minor, major: null};
  return {minor, major: minor.months ? YEAR_UNIT : MONTH_UNIT};
}

/**
 * Where each unit starts, from the last one at or before `from` to the first one after `to`.
 * @param {Unit} unit @param {number} from @param {number} to
 */
export function unitStarts(unit, from, to) {
  const firstMonday = 4;
  const month = civil(from).getUTCFullYear() * 12 + civil(from).getUTCMonth();
  const first = Math.floor(unit.months ? month / unit.months : (from / DAY - firstMonday) / unit.days);
  const starts = [];
  for (let count = first; !starts.length || starts[starts.length - 1] <= to; count++) {
    const time = unit.months ? new Date(0).setUTCFullYear(0, count * unit.months, 1) / 1000 : null;
    starts.push(time === null ? (count * unit.days + firstMonday) * DAY : time);
  }
  return starts;
}
