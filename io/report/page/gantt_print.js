// On paper the chart is cut into pages, each with its own time scale. It shows the rows that the screen does.
import {html, PRINT_WIDTH} from "./dom.js";
import {counted, DAY} from "./format.js";
import {fitDays, GANTT_MARGIN, ganttPage} from "./gantt.js";
import {ganttLegend} from "./gantt_bars.js";
import {gridColumns, gridWidth} from "./gantt_rows.js";

const PRINT_ROW_HEIGHT = 18;
const ROWS_ON_A_PAGE = 31;
const MOST_PAGES = 100;

/** @param {import("./gantt.js").Gantt} gantt @param {import("./gantt_tools.js").GanttTools} tools */
export function printedGantt(gantt, tools) {
  const {plan, rows} = gantt;
  const columns = gridColumns(plan, PRINT_WIDTH, 5.4);
  const width = PRINT_WIDTH - gridWidth(columns);
  const [start, finish] = tools.onlyAhead ? plan.lookAhead() : [plan.from, plan.to];
  const dayWidth = fitDays(width, start, finish);
  const view = {
    ...gantt.view(),
    width,
    dayWidth,
    from: start - (GANTT_MARGIN / dayWidth) * DAY,
    rowHeight: PRINT_ROW_HEIGHT,
    selected: -1
  };

  const shown = Math.min(rows.length, MOST_PAGES * ROWS_ON_A_PAGE);
  const pages = [];
  for (let first = 0; first < shown; first += ROWS_ON_A_PAGE) {
    const count = Math.min(ROWS_ON_A_PAGE, shown - first);
    const chart =
      html("div", {class: "stage"}, ...ganttPage({...view, first, count}, columns, count * PRINT_ROW_HEIGHT, 0));
    const key = ganttLegend(plan);
    key.append(html("li", {class: "status"}, tools.describe()));
    pages.push(html("div", {class: "gantt-page"}, chart, key));
  }
  if (shown < rows.length)
    pages.push(html(
      "p", {class: "note"}, `${counted(rows.length - shown, "more row")} not printed. Fold or filter the chart first.`
    ));
  return pages;
}
