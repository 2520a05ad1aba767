// Builds the sections under the answers, which the page already holds as plain HTML.
import {ChartView} from "./chart.js";
import {findTable, loadReport} from "./data.js";
import {aroundPrinting, button, html} from "./dom.js";
import {counted} from "./format.js";
import {Plan} from "./plan.js";
import {ScheduleView} from "./schedule_view.js";
import {recordView, TableView} from "./table_view.js";

const CHARTS_AT_FIRST = 6;
/** The long table behind a chart starts closed, and so do these. */
const OPEN_ROWS = 24;
const TRAILING_RECORDS = ["risk", "stored_dates"];
const DETAIL_TABLES =
  ["findings", "differences", "scenario_changes", "scenario_critical", "scenario_peaks", "scenario_milestones"];

/**
 * @typedef {import("./data.js").Report} Report
 * @typedef {import("./data.js").Table} Table
 */

/** @param {Report} report @param {import("./data.js").Chart[]} charts */
function chartGrid(report, charts) {
  const grid = html("div", {class: "charts"});
  const add = (/** @type {import("./data.js").Chart[]} */ some) => {
    for (const chart of some)
      grid.append(new ChartView(chart, /** @type {Table} */ (findTable(report, chart.table)), report.currency).node);
    Array.from(grid.children).forEach((node, at) => node.classList.toggle("wide", at === 0 && charts.length % 2 === 1));
  };
  const first = charts.length > CHARTS_AT_FIRST + 2 ? CHARTS_AT_FIRST + (charts.length % 2) : charts.length;
  add(charts.slice(0, first));
  const showRest = () => {
    add(charts.slice(first));
    rest.remove();
  };
  const rest =
    html("p", {class: "screen-only"}, button(`Show ${counted(charts.length - first, "more chart")}`, showRest));
  return charts.length ? [grid, first < charts.length && rest] : [];
}

/** @param {Report} report @param {import("./data.js").Section} section @param {ScheduleView | null} schedule */
function sectionNode(report, section, schedule) {
  const tables = section.tables.map((name) => /** @type {Table} */ (findTable(report, name)));
  const view = (/** @type {Table} */ table) => {
    if (table.name === "tasks" && schedule) return schedule.node;
    if (table.record) return recordView(table, report.currency);
    const backsChart = section.charts.some((chart) => chart.table === table.name) && table.rows > OPEN_ROWS;
    const closed = table !== lead[0] && (backsChart || DETAIL_TABLES.includes(table.name));
    return new TableView(table, report.currency, schedule, closed).node;
  };
  const lead =
    tables.filter((table) => (table.record && !TRAILING_RECORDS.includes(table.name)) || table.name === "scenarios");
  const rest = tables.filter((table) => !lead.includes(table));
  const parts =
    [...lead.map(view), ...chartGrid(report, section.charts), html("div", {class: "tables"}, ...rest.map(view))];
  return html("section", {id: section.id}, html("h2", {}, section.title), ...parts);
}

/** Paper cannot be clicked open. */
function openNotesForPrinting() {
  const notes = document.getElementById("warnings");
  if (!(notes instanceof HTMLDetailsElement)) return;
  let wasOpen = false;
  const open = () => {
    wasOpen = notes.open;
    notes.open = true;
  };
  aroundPrinting(open, () => (notes.open = wasOpen));
}

/** @param {Report} report */
function buildPage(report) {
  const tasks = findTable(report, "tasks");
  const schedule = tasks && findTable(report, "task_details") ? new ScheduleView(new Plan(report, tasks)) : null;
  const [nav, main] = [document.getElementsByTagName("nav")[0], document.getElementsByTagName("main")[0]];
  if (schedule) main.append(schedule.overview);
  for (const section of report.sections) {
    main.append(sectionNode(report, section, schedule));
    nav.append(html("a", {href: `#${section.id}`}, section.title));
  }
  if (schedule) schedule.gantt.layOut();
  openNotesForPrinting();
  document.body.dataset.ready = "true";
}

loadReport(buildPage);
