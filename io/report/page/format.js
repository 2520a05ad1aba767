// Cells as people read them. Nothing depends on the reader's locale or time zone.
import {isKnown} from "./data.js";

export const DAY = 86400;
export const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const LISTED_ITEMS = 8;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

/** @param {number} time */
export function civil(time) {
  return new Date(time * 1000);
}

/** @param {number} time */
export function dateText(time) {
  const date = civil(time);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
}

/** @param {number} time */
export function timeText(time) {
  return `${WEEKDAYS[civil(time).getUTCDay()]} ${dateText(time)} ${civil(time).toISOString().slice(-13, -8)}`;
}

/**
 * Work that ends at midnight ended on the day before.
 * @param {number} finish @param {number} [start]
 */
export function lastMoment(finish, start) {
  return isKnown(finish) && finish % DAY === 0 && finish !== start ? finish - 1 : finish;
}

/** @param {string} digits */
function grouped(digits) {
  return digits.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")).replace("-", "−");
}

/** @param {number} value */
export function numberText(value, places = 2) {
  return grouped(String(Number(value.toFixed(places))));
}

/**
 * For an axis: 1.2M, 250k.
 * @param {number} value
 */
export function shortNumber(value) {
  const power = [9, 6, 3].find((digits) => Math.abs(value) >= 10 ** digits);
  return power ? numberText(value / 10 ** power, 3) + " kMB"[power / 3] : numberText(value, 3);
}

/**
 * With its sign and three digits: +12.5, −340k.
 * @param {number} value
 */
export function changeText(value) {
  return (value > 0 ? "+" : "") +
    shortNumber(Math.abs(value) < 1000 ? Number(value.toFixed(1)) : Number(value.toPrecision(3)));
}

/** @param {number | null} hours @param {number} dayHours */
export function daysText(hours, dayHours) {
  return hours === null ? "" : `${numberText(hours / dayHours, Math.abs(hours) < dayHours ? 2 : 1)}d`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * `level_of_effort` as `Level of effort`.
 * @param {string} code
 */
export function wordsOf(code) {
  return code.charAt(0).toUpperCase() + code.slice(1).replace(/_/g, " ");
}

/** @param {import("./data.js").ColumnType} type */
export function isNumeric(type) {
  return ["integer", "number", "ratio", "money", "decimal"].includes(type);
}

/**
 * @param {any} cell @param {import("./data.js").ColumnType} type
 * @returns {string}
 */
export function cellText(cell, type) {
  if (!isKnown(cell)) return "";
  if (type === "time" || type === "date") return dateText(cell);
  if (type === "money" || type === "decimal") return grouped(cell);
  if (type === "number") return numberText(cell);
  if (type === "ratio") return `${numberText(cell * 100, 1)}%`;
  if (type === "flag") return cell ? "Yes" : "";
  if (type !== "list") return String(cell);
  const more = cell.length - LISTED_ITEMS;
  return more > 1 ? `${cell.slice(0, LISTED_ITEMS).join(", ")} and ${more} more` : cell.join(", ");
}

/**
 * Gives the cells of a column the same number of places, so that their points line up.
 * @param {import("./data.js").Column} column
 * @returns {(cell: any) => string}
 */
export function columnText({cells, type}) {
  if (type !== "number" && type !== "ratio" && type !== "decimal") return (cell) => cellText(cell, type);
  const placesOf = (/** @type {any} */ cell) => (cellText(cell, type).replace("%", "").split(".")[1] || "").length;
  const places = Math.min(2, cells.slice(0, 1000).reduce((most, cell) => Math.max(most, placesOf(cell)), 0));
  return (cell) => {
    const own = placesOf(cell);
    const zeros = (own ? "" : ".") + "0".repeat(Math.max(places - own, 0));
    return cellText(cell, type).replace(/\d(?=%?$)/, (digit) => (own < places ? digit + zeros : digit));
  };
}
