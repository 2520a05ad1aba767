import {cellsOf, findColumn, findTable, isBlank, isKnown, rowNumbers} from "./data.js";
import {button, facts, html} from "./dom.js";
import {cellText, DAY, daysText, lastMoment, numberText, timeText, wordsOf} from "./format.js";

const MOST_LISTED = 50;

/** All that is known of one task: why it has its dates, its links, its resources and its cost. */
export class TaskPanel {
  /** @param {import("./plan.js").Plan} plan @param {(row: number) => void} goTo @param {HTMLElement} returnFocus */
  constructor(plan, goTo, returnFocus) {
    this.plan = plan;
    this.goTo = goTo;
    this.returnFocus = returnFocus;
    this.node = html("aside", {class: "panel", "aria-label": "Task details", "aria-live": "polite", hidden: ""});
    this.node.addEventListener("keydown", (event) => event.key === "Escape" && this.close());
    this.row = -1;
    document.addEventListener("reasons", () => this.isOpen && this.show(this.row));
  }

  get isOpen() {
    return !this.node.hidden;
  }

  close() {
    this.node.hidden = true;
    this.returnFocus.focus({preventScroll: true});
  }

  /** @param {number} row */
  show(row) {
    const {plan} = this;
    this.row = row;
    document.dispatchEvent(new Event("panel"));
    const tags =
      [plan.kind[row] !== "task" && plan.kind[row], plan.status[row], plan.critical[row] && "critical"].filter(Boolean);
    const links = plan.links[row];
    const sentences = ["why_dates", "why_float"].map((name) => cellsOf(plan.tasks, name)[row]).filter(Boolean);
    const reasons = sentences.map((sentence) => html("p", {}, sentence));
    this.node.replaceChildren(
      button("×", () => this.close(), {class: "close", "aria-label": "Close"}),
      html("p", {class: "eyebrow"}, plan.id[row]), html("h3", {}, plan.name[row] || plan.label(row)),
      html("p", {}, ...tags.map((tag) => html("span", {class: `badge ${tag}`}, wordsOf(tag)))),
      ...panelPart("Why these dates", reasons.length ? html("div", {class: "reason"}, ...reasons) : null),
      facts([...this.dateFacts(row), ...this.otherFacts(row)]), ...panelPart("Resources", this.resources(row)),
      ...panelPart("Predecessors", this.linkList(links.filter((link) => link.to === row), "from")),
      ...panelPart("Successors", this.linkList(links.filter((link) => link.from === row), "to"))
    );
    this.node.hidden = false;
    this.node.scrollTop = 0;
  }

  /**
   * @param {number} row
   * @returns {[string, string][]}
   */
  dateFacts(row) {
    const {plan} = this;
    const cell = (/** @type {string} */ name) => cellsOf(plan.tasks, name)[row];
    const time = (/** @type {any} */ value) => (isKnown(value) ? timeText(value) : "");
    const days = (/** @type {any} */ hours) => (isKnown(hours) ? daysText(hours, plan.dayHours[row]) : "");
    const day = (/** @type {number} */ finish, /** @type {number} */ start) =>
      Math.floor(lastMoment(finish, start) / DAY);
    const baseline = plan.baselineFinish[row];
    return [
      ["Start", time(plan.start[row])],
      ["Finish", time(plan.finish[row])],
      ["Duration", days(plan.duration[row])],
      ["Done", cellText(plan.done[row] || null, "ratio")],
      ["Float", days(plan.float[row])],
      ["Free float", plan.isLevelled ? "" : days(cell("free_float_hours"))],
      [
        "Late finish",
        plan.status[row] === "complete" ? "" : time(plan.isLevelled ? plan.floatEnd[row] : cell("late_finish"))
      ],
      ["Levelling delay", days(cell("levelling_delay_hours") || null)],
      ["Baseline finish", time(baseline)],
      [
        "Slip",
        isKnown(baseline) ? slipText(day(plan.finish[row], plan.start[row]) - day(baseline, plan.baselineStart[row]))
                          : ""
      ],
    ];
  }

  /**
   * @param {number} row
   * @returns {[string, string][]}
   */
  otherFacts(row) {
    const {tasks, report} = this.plan;
    return ["calendar", "delayed_by", "criticality", "cost", "bill_cost"].flatMap((name) => {
      const column = findColumn(tasks, name);
      if (!column || isBlank(column.cells[row])) return [];
      const unit = column.type === "money" ? ` ${report.currency}` : "";
      return [[column.title, cellText(column.cells[row], column.type) + unit]];
    });
  }

  /** @param {number} row */
  resources(row) {
    const table = findTable(this.plan.report, "task_resources");
    const [task, resource, amount] = ["task", "resource", "amount"].map((name) => cellsOf(table, name));
    const own = rowNumbers(task.length).filter((at) => task[at] === row);
    return shortList(own, (at) => html("li", {}, html("span", {}, resource[at]), html("small", {}, amount[at])));
  }

  /** @param {import("./plan.js").Link[]} links @param {"from" | "to"} end */
  linkList(links, end) {
    links.sort((one, other) => Number(other.driving) - Number(one.driving));
    return shortList(links, (link) => {
      const target = button(this.plan.label(link[end]), () => this.goTo(link[end]), {class: "plain"});
      return html("li", {}, target, html("small", {}, `${link.type}${link.lag}${link.driving ? ", driving" : ""}`));
    });
  }
}

/** @param {number} days */
function slipText(days) {
  if (days === 0) return "None";
  return `${numberText(Math.abs(days))} calendar ${Math.abs(days) === 1 ? "day" : "days"} ${
    days > 0 ? "late" : "early"}`;
}

/** @param {string} title @param {Node | null} content */
function panelPart(title, content) {
  return content ? [html("h4", {}, title), content] : [];
}

/**
 * @template T
 * @param {T[]} items @param {(item: T) => Node} line
 */
function shortList(items, line) {
  const more = items.length > MOST_LISTED &&
    html("li", {}, html("small", {}, `and ${numberText(items.length - MOST_LISTED)} more`));
  return items.length ? html("ul", {}, ...items.slice(0, MOST_LISTED).map(line), more) : null;
}
