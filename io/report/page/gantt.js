import {clamp, isKnown} from "./data.js";
import {html} from "./dom.js";
import {DAY} from "./format.js";
import {drawBars, drawScale, SCALE_HEIGHT} from "./gantt_bars.js";
import {gridColumns, gridHeading, gridRows, gridWidth} from "./gantt_rows.js";
import {Outline} from "./outline.js";

export const ROW_HEIGHT = 28;
/** Beside the first and the last bar, in pixels. */
export const GANTT_MARGIN = 20;
const WIDEST_DAY = 96;
/** Browsers cannot scroll much farther. */
const LONGEST_SCROLL = 8e6;
const ROWS_AT_FIRST = 400;

/**
 * The chart on screen. An empty sheet of the full size scrolls; a stage that sticks to the corner shows the part
 * scrolled to, so the cost of drawing does not grow with the project.
 */
export class Gantt {
  /** @param {import("./plan.js").Plan} plan */
  constructor(plan) {
    this.plan = plan;
    this.outline = new Outline(plan.tasks);
    this.outline.foldToFit(ROWS_AT_FIRST);
    /** @type {((row: number) => boolean) | null} */
    this.filter = null;
    /** @type {Set<number>} What was folded before a filter opened everything. */
    this.foldedUnfiltered = new Set();
    /** @type {number[]} */
    this.rows = [];
    this.place = new Int32Array(plan.tasks.rows);
    this.selected = -1;
    this.links = true;
    /** Pixels for a day; 0 fits the whole project. */
    this.zoom = 0;
    /** @type {import("./gantt_rows.js").GridColumn[]} */
    this.columns = [];
    this.stage = html("div", {class: "stage"});
    this.sheet = html("div", {}, this.stage);
    this.node = html("div", {class: "gantt", role: "treegrid", tabindex: 0, "aria-label": "Gantt chart"}, this.sheet);
    this.node.addEventListener("scroll", () => this.draw());
    this.listRows();
    new ResizeObserver(() => requestAnimationFrame(() => this.layOut())).observe(this.node);
  }

  get barsWidth() {
    return this.node.clientWidth - gridWidth(this.columns);
  }

  get fittedDayWidth() {
    return fitDays(this.barsWidth, this.plan.from, this.plan.to);
  }

  get dayWidth() {
    return this.zoom || this.fittedDayWidth;
  }

  /** Rows for each pixel scrolled are more than usual only where the full height is beyond a browser. */
  get scrollSpeed() {
    const room = this.node.clientHeight - SCALE_HEIGHT;
    return Math.max(1, (this.rows.length * ROW_HEIGHT - room) / (LONGEST_SCROLL - room));
  }

  get top() {
    return this.node.scrollTop * this.scrollSpeed;
  }

  /** @param {number} x from the left edge of the bars */
  timeAt(x) {
    return this.plan.from + ((this.node.scrollLeft + x - GANTT_MARGIN) / this.dayWidth) * DAY;
  }

  listRows() {
    this.rows = this.outline.visible(this.filter);
    this.place.fill(-1);
    this.rows.forEach((row, place) => (this.place[row] = place));
    this.node.setAttribute("aria-rowcount", String(this.rows.length + 1));
    this.layOut();
  }

  layOut() {
    if (!this.node.clientWidth) return;
    this.columns = gridColumns(this.plan, this.node.clientWidth);
    const days = (this.plan.to - this.plan.from) / DAY;
    this.sheet.style.width = this.zoom ? `${gridWidth(this.columns) + days * this.zoom + 2 * GANTT_MARGIN}px` : "";
    this.sheet.style.height = `${SCALE_HEIGHT + Math.min(this.rows.length * ROW_HEIGHT, LONGEST_SCROLL)}px`;
    this.draw();
  }

  /** @returns {import("./gantt_bars.js").View} */
  view() {
    const {plan, outline, rows, place, links, selected, dayWidth} = this;
    const first = Math.floor(this.top / ROW_HEIGHT);
    const count = Math.ceil(this.node.clientHeight / ROW_HEIGHT);
    return {
      plan,
      outline,
      rows,
      place,
      links,
      selected,
      dayWidth,
      first,
      count,
      rowHeight: ROW_HEIGHT,
      from: this.timeAt(0),
      width: this.barsWidth
    };
  }

  draw() {
    if (!this.node.clientWidth) return;
    const view = this.view();
    const page = ganttPage(view, this.columns, view.count * ROW_HEIGHT, this.top - view.first * ROW_HEIGHT);
    this.stage.style.cssText = `width:${this.node.clientWidth}px;height:${this.node.clientHeight}px`;
    // A finger's scroll ends when the node that it touched goes, so what is drawn takes no pointer events.
    this.stage.replaceChildren(...page, this.rows.length ? "" : html("p", {class: "empty"}, "No task matches."));
    if (this.stage.querySelector("#selected-task")) this.node.setAttribute("aria-activedescendant", "selected-task");
    else this.node.removeAttribute("aria-activedescendant");
  }

  /** @param {((row: number) => boolean) | null} filter */
  setFilter(filter) {
    if (!this.filter) this.foldedUnfiltered = this.outline.folded;
    this.outline.folded = filter ? new Set() : this.foldedUnfiltered;
    this.filter = filter;
    this.node.scrollTop = 0;
    this.listRows();
  }

  /**
   * Puts `time` at `x`; by default, what is in the middle stays there.
   * @param {number} dayWidth
   */
  setZoom(dayWidth, x = this.barsWidth / 2, time = this.timeAt(x)) {
    const widest = Math.min(WIDEST_DAY, fitDays(LONGEST_SCROLL, this.plan.from, this.plan.to));
    this.zoom = dayWidth && Math.min(dayWidth, widest);
    this.layOut();
    this.scrollToTime(time, x);
  }

  /** @param {number} factor */
  zoomBy(factor, x = this.barsWidth / 2) {
    const dayWidth = this.dayWidth * factor;
    this.setZoom(dayWidth > this.fittedDayWidth * 1.01 ? dayWidth : 0, x);
  }

  /** @param {number} time @param {number} x */
  scrollToTime(time, x) {
    this.node.scrollLeft = ((time - this.plan.from) / DAY) * this.dayWidth + GANTT_MARGIN - x;
    this.draw();
  }

  /** @param {number} row */
  toggle(row) {
    this.outline.toggle(row);
    this.listRows();
  }

  /**
   * Unfolds what hides the task, and scrolls to it.
   * @param {number} row
   */
  select(row) {
    this.selected = row;
    if (this.place[row] < 0) {
      for (const above of this.outline.ancestors(row)) this.outline.folded.delete(above);
      this.listRows();
    }
    const y = this.place[row] * ROW_HEIGHT;
    const lowest = y + ROW_HEIGHT + SCALE_HEIGHT - this.node.clientHeight;
    if (y >= 0) this.node.scrollTop = clamp(this.top, lowest, y) / this.scrollSpeed;
    const {start, finish} = this.plan;
    if (isKnown(start[row]) && (finish[row] < this.timeAt(0) || start[row] > this.timeAt(this.barsWidth))) {
      this.scrollToTime(start[row], this.barsWidth / 4);
    }
    this.draw();
  }
}

/**
 * The width of a day at which a span fills `width`.
 * @param {number} width @param {number} from @param {number} to
 */
export function fitDays(width, from, to) {
  return Math.max(width - 2 * GANTT_MARGIN, 1) / Math.max((to - from) / DAY, 1);
}

/**
 * The heading and the rows of a view, moved up by `offset`.
 * @param {import("./gantt_bars.js").View} view @param {import("./gantt_rows.js").GridColumn[]} columns
 * @param {number} height @param {number} offset
 */
export function ganttPage(view, columns, height, offset) {
  const heading = gridHeading(columns);
  heading.append(drawScale(view));
  const style = `height:${height}px;margin-top:${- offset}px`;
  return [
    heading, html("div", {class: "rows", role: "rowgroup", style}, ...gridRows(view, columns), drawBars(view, height))
  ];
}
