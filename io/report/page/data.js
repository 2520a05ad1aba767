// The tables that the program put into the page. Times are seconds from 1970 on the site's clock; amounts are text.

/**
 * @typedef {"text"|"integer"|"number"|"ratio"|"money"|"decimal"|"time"|"date"|"flag"|"list"} ColumnType
 * @typedef {object} Column
 * @property {string} name
 * @property {string} title
 * @property {ColumnType} type
 * @property {number} audience 0 where there is little room, 1 in sheets, 2 for scripts only
 * @property {any[]} cells
 *
 * @typedef {object} Table
 * @property {string} name
 * @property {string} title
 * @property {number} rows
 * @property {boolean} record
 * @property {number[] | null} depth
 * @property {string | null} outline the column that is indented
 * @property {Column[]} columns
 *
 * @typedef {{column: string, title: string, mark: "bars"|"line"|"dashes"|"dots"|"step"|"limit"|"points", hue: string}}
 * Series
 * @typedef {object} Chart
 * @property {string} title
 * @property {string} table
 * @property {number} first
 * @property {number} rows
 * @property {string} x
 * @property {string} label the column that names each point, if any
 * @property {boolean} small
 * @property {boolean} closeUp
 * @property {boolean} xEndsPeriod
 * @property {Series[]} series
 * @property {{label: string, x: number}[]} markers
 *
 * @typedef {{id: string, title: string, tables: string[], charts: Chart[]}} Section
 * @typedef {{currency: string, tables: Table[], sections: Section[]}} Report
 */

/** @param {string} text @returns {Uint8Array} */
function fromBase64(text) {
  const native = /** @type {any} */ (Uint8Array).fromBase64;  // far quicker, but only in recent browsers
  if (native) return native(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/**
 * Large reports come deflated, in Base64.
 * @param {string} text
 * @returns {Promise<any>}
 */
async function unpack(text) {
  if (text.startsWith("{")) return JSON.parse(text);
  const inflate = new /** @type {any} */ (window).DecompressionStream("deflate");
  const packed = /** @type {ReadableStream} */ (new Response(fromBase64(text)).body);
  return new Response(packed.pipeThrough(inflate)).json();
}

/**
 * The data has two lines: the report, and the reasons for its tasks' dates.
 * A large page reads those when the task panel first opens.
 * @param {(report: Report) => void} show
 */
export async function loadReport(show) {
  const [first, second] = ((document.getElementById("data") || document.body).textContent || "").split("\n");
  /** @type {Report} */
  const report = await unpack(first);
  show(report);
  if (!second.startsWith("{")) await new Promise((opened) => document.addEventListener("panel", opened));
  /** @type {Table} */
  const reasons = await unpack(second);
  const tasks = findTable(report, "tasks");
  if (tasks) tasks.columns.push(...reasons.columns);
  document.dispatchEvent(new Event("reasons"));
}

/** @param {Report} report @param {string} name */
export function findTable(report, name) {
  return report.tables.find((table) => table.name === name);
}

/** @param {Table | undefined} table @param {string} name */
export function findColumn(table, name) {
  return table && table.columns.find((column) => column.name === name);
}

/**
 * Empty where the table or the column is missing, so that every cell of it reads as unknown.
 * @param {Table | undefined} table @param {string} name
 */
export function cellsOf(table, name) {
  const column = findColumn(table, name);
  return column ? column.cells : [];
}

/** @param {any} cell */
export function isKnown(cell) {
  return cell !== null && cell !== undefined;
}

/** @param {any} cell */
export function isBlank(cell) {
  return !isKnown(cell) || cell === false || cell.length === 0;
}

/** @param {number} count */
export function rowNumbers(count) {
  return Array.from({length: count}, (_, row) => row);
}

/**
 * The least and the greatest of the known values.
 * @param {any[]} values
 * @returns {[number, number]}
 */
export function extent(values) {
  let least = Infinity;
  let most = -Infinity;
  for (const value of values) {
    if (!isKnown(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return [least, most];
}

/** @param {number} value @param {number} least @param {number} most */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}
