import {cellsOf, extent, findColumn, findTable, isKnown} from "./data.js";
import {DAY} from "./format.js";

const LOOK_AHEAD_DAYS = 21;

/**
 * @typedef {{from: number, to: number, type: string, lag: string, driving: boolean, forResource: boolean}} Link
 */

/** The schedule, gathered from the tables. A task is its row in `tasks`. */
export class Plan {
  /** @param {import("./data.js").Report} report @param {import("./data.js").Table} tasks */
  constructor(report, tasks) {
    const details = findTable(report, "task_details");
    const project = findTable(report, "project");
    const daysOff = findTable(report, "days_off");
    this.report = report;
    this.tasks = tasks;
    this.id = cellsOf(tasks, "id");
    this.name = cellsOf(tasks, "name");
    this.kind = cellsOf(tasks, "kind");
    this.status = cellsOf(tasks, "status");
    this.start = cellsOf(tasks, "start");
    this.finish = cellsOf(tasks, "finish");
    this.critical = cellsOf(tasks, "shown_critical");
    this.longest = cellsOf(tasks, "drives_finish");
    this.duration = cellsOf(tasks, "duration_hours");
    this.float = cellsOf(tasks, "float_hours");
    this.floatEnd = cellsOf(details, "float_end");
    this.dayHours = cellsOf(details, "day_hours");
    this.done = cellsOf(details, "done");
    this.resume = cellsOf(details, "resume");
    this.baselineStart = cellsOf(details, "baseline_start");
    this.baselineFinish = cellsOf(details, "baseline_finish");
    this.offFrom = cellsOf(daysOff, "first");
    this.offTo = cellsOf(daysOff, "after");
    /** @type {number | null} */
    this.dataDate = cellsOf(project, "data_date")[0];
    /** @type {number} */
    this.now = isKnown(this.dataDate) ? this.dataDate : cellsOf(project, "start")[0];
    const [from, to] = extent(this.start.concat(this.finish, this.baselineStart, this.baselineFinish, this.now));
    this.from = from;
    this.to = to;
    this.links = linksByTask(findTable(report, "task_links"), tasks.rows);
    this.isLevelled = Boolean(findColumn(tasks, "levelling_delay_hours"));
    /** @type {Map<string, number>} */
    this.rowOfKey = new Map(cellsOf(tasks, "key").map((key, row) => [key, row]));
  }

  /** @param {number} row */
  label(row) {
    return `${this.id[row] || ""} ${this.name[row] || ""}`.trim() || "Unnamed task";
  }

  /** @param {number} row */
  isSummary(row) {
    return this.kind[row] === "summary";
  }

  /** @returns {[number, number]} */
  lookAhead() {
    return [this.now, this.now + LOOK_AHEAD_DAYS * DAY];
  }

  /** @param {number} row */
  isInLookAhead(row) {
    const [from, to] = this.lookAhead();
    return this.status[row] !== "complete" && this.start[row] < to && this.finish[row] >= from;
  }
}

/**
 * Each task's links, in both directions.
 * @param {import("./data.js").Table | undefined} table @param {number} tasks
 */
function linksByTask(table, tasks) {
  const [to, type, lag, driving, forResource] =
    ["to", "type", "lag", "driving", "for_resource"].map((name) => cellsOf(table, name));
  /** @type {Link[][]} */
  const links = Array.from({length: tasks}, () => []);
  cellsOf(table, "from").forEach((from, row) => {
    const link =
      {from, to: to[row], type: type[row], lag: lag[row], driving: driving[row], forResource: forResource[row]};
    links[link.from].push(link);
    links[link.to].push(link);
  });
  return links;
}
