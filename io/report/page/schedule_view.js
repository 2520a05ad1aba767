import {aroundPrinting, html} from "./dom.js";
import {Gantt} from "./gantt.js";
import {ganttLegend} from "./gantt_bars.js";
import {listenToGantt} from "./gantt_input.js";
import {printedGantt, printedOverview} from "./gantt_print.js";
import {GanttTools} from "./gantt_tools.js";
import {TaskPanel} from "./task_panel.js";

/** @param {Element} node @param {() => Node[]} content */
function fillForPrinting(node, content) {
  aroundPrinting(() => node.replaceChildren(...content()), () => node.replaceChildren());
}

/** The Gantt chart with its tools, its task panel and its printed form. */
export class ScheduleView {
  /** @param {import("./plan.js").Plan} plan */
  constructor(plan) {
    this.plan = plan;
    this.gantt = new Gantt(plan);
    this.tools = new GanttTools(this.gantt);
    this.panel = new TaskPanel(plan, (row) => this.goTo(row), this.gantt.node);
    listenToGantt(this.gantt, this.panel);

    const frame = html("div", {class: "gantt-frame"}, this.gantt.node, this.panel.node);
    const paper = html("div", {class: "print-only"});
    this.overview = html("div", {class: "print-only"});
    fillForPrinting(paper, () => printedGantt(this.gantt, this.tools));
    fillForPrinting(this.overview, () => printedOverview(plan));
    this.node =
      html("div", {}, html("div", {class: "card screen-only"}, this.tools.node, frame, ganttLegend(plan)), paper);
  }

  /**
   * Shows a task from anywhere on the page, lifting a filter that hides it.
   * @param {number} row
   */
  goTo(row) {
    const {gantt} = this;
    if (gantt.filter && !gantt.filter(row)) this.tools.clear();
    this.panel.show(row);
    gantt.select(row);
    gantt.node.scrollIntoView({block: "nearest"});
    gantt.node.focus({preventScroll: true});
  }
}
