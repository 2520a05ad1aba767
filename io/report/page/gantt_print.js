// On paper the chart is cut into pages, each with its own time scale.
import {html, PRINT_WIDTH} from "./dom.js";
import {counted, DAY} from "./format.js";
import {fitDays, GANTT_MARGIN, ganttPage} from "./gantt.js";
import {ganttLegend} from "./gantt_bars.js";
import {gridColumns, gridWidth} from "./gantt_rows.js";
import {Outline} from "./outline.js";

const PRINT_ROW_HEIGHT = 18;
const PRINT_LETTER_WIDTH = 5.4;
const ROWS_ON_A_PAGE = 31;
const OVERVIEW_ROWS = 14;
const MOST_PAGES = 100;

/**
 * @param {import("./plan.js").Plan} plan @param {Outline} outline @param {number[]} rows
 * @param {{span: [number, number], links: boolean, note: string}} options
 */
function ganttPages(plan, outline, rows, {span, links, note}) {
  const columns = gridColumns(plan, PRINT_WIDTH, PRINT_LETTER_WIDTH);
  const width = PRINT_WIDTH - gridWidth(columns);
  const dayWidth = fitDays(width, ...span);
  const place = new Int32Array(plan.tasks.rows).fill(-1);
  rows.forEach((row, at) => (place[row] = at));
  const from = span[0] - (GANTT_MARGIN / dayWidth) * DAY;
  const view = {plan, outline, rows, place, links, width, dayWidth, from, rowHeight: PRINT_ROW_HEIGHT, selected: -1};
  const key = ganttLegend(plan);
  key.append(html("li", {class: "status"}, note));

  const pages = [];
  for (let first = 0; first < rows.length && pages.length < MOST_PAGES; first += ROWS_ON_A_PAGE) {
    const count = Math.min(ROWS_ON_A_PAGE, rows.length - first);
    const parts = ganttPage({...view, first, count}, columns, count * PRINT_ROW_HEIGHT, 0);
    pages.push(html("div", {class: "gantt-page"}, html("div", {class: "stage"}, ...parts), key.cloneNode(true)));
  }
  return pages;
}

/**
 * The rows that the screen shows, as folded and filtered there.
 * @param {import("./gantt.js").Gantt} gantt @param {import("./gantt_tools.js").GanttTools} tools
 */
export function printedGantt({plan, outline, rows, links}, tools) {
  /** @type {[number, number]} */
  const span = tools.onlyAhead ? plan.lookAhead() : [plan.from, plan.to];
  const pages = ganttPages(plan, outline, rows, {span, links, note: tools.describe()});
  const left = rows.length - MOST_PAGES * ROWS_ON_A_PAGE;
  const note = `${counted(left, "more row")} not printed. Fold or filter the chart first.`;
  return left > 0 ? [...pages, html("p", {class: "note"}, note)] : pages;
}

/**
 * The phases alone, for the first page. Nothing if there are too many, or if that would be the whole chart.
 * @param {import("./plan.js").Plan} plan
 */
export function printedOverview(plan) {
  const outline = new Outline(plan.tasks);
  outline.foldToFit(OVERVIEW_ROWS);
  const rows = outline.visible(null);
  if (rows.length > OVERVIEW_ROWS || rows.length === plan.tasks.rows) return [];
  return ganttPages(plan, outline, rows, {span: [plan.from, plan.to], links: false, note: "Overview"});
}
