import {isKnown, rowNumbers} from "./data.js";
import {button, html, searchBox} from "./dom.js";
import {counted, dateText, numberText} from "./format.js";
import {fitDays, GANTT_MARGIN} from "./gantt.js";
import {ZOOM_STEP} from "./gantt_input.js";

/** Pixels for a day. */
const SCALES = {
  Fit: 0,
  Days: 26,
  Weeks: 7,
  Months: 1.8,
  Years: 0.25
};

/** @param {string} label @param {boolean} pressed @param {(pressed: boolean) => void} action */
function toggleButton(label, pressed, action) {
  const flip = () => {
    const now = node.getAttribute("aria-pressed") !== "true";
    node.setAttribute("aria-pressed", String(now));
    action(now);
  };
  const node = button(label, flip, {"aria-pressed": pressed});
  return node;
}

/** @param {string} label @param {Element[]} controls */
function controlGroup(label, ...controls) {
  return html("div", {class: "group", role: "group", "aria-label": label}, ...controls);
}

/** The search, the filters and the zoom above the Gantt chart. */
export class GanttTools {
  /** @param {import("./gantt.js").Gantt} gantt */
  constructor(gantt) {
    this.gantt = gantt;
    this.words = "";
    this.onlyCritical = false;
    this.onlyLongest = false;
    this.onlyAhead = false;
    /** @type {string[]} */
    this.lowerLabels = [];
    this.status = html("span", {class: "status", role: "status"});
    this.search = searchBox("Search tasks", (words) => this.change({words}));
    this.filters = [
      toggleButton("Critical", false, (onlyCritical) => this.change({onlyCritical})),
      toggleButton("Longest path", false, (onlyLongest) => this.change({onlyLongest})),
      toggleButton("Next 3 weeks", false, (onlyAhead) => this.lookAhead(onlyAhead)),
    ];
    const links = toggleButton("Links", gantt.links, (shown) => {
      gantt.links = shown;
      gantt.draw();
    });
    const controls = [this.search, controlGroup("Filters", ...this.filters), this.foldControls(), links];
    this.node = html("div", {class: "tools"}, ...controls, this.status, this.zoomControls());
    this.change({});
  }

  foldControls() {
    const {gantt} = this;
    if (!gantt.outline.depth.some((depth) => depth > 0)) return null;
    const foldToFit = (/** @type {number} */ rows) => {
      gantt.outline.foldToFit(rows);
      gantt.listRows();
    };
    return controlGroup(
      "Outline", button("Fold all", () => foldToFit(0)), button("Unfold all", () => foldToFit(Infinity))
    );
  }

  zoomControls() {
    const {gantt} = this;
    const scales = Object.entries(SCALES).map(([name, dayWidth]) => button(name, () => this.zoomTo(dayWidth)));
    const out = button("−", () => gantt.zoomBy(1 / ZOOM_STEP), {"aria-label": "Zoom out"});
    return controlGroup("Zoom", out, ...scales, button("+", () => gantt.zoomBy(ZOOM_STEP), {"aria-label": "Zoom in"}));
  }

  /**
   * From the whole project, goes to the selected task or to the data date: the middle could be empty.
   * @param {number} dayWidth
   */
  zoomTo(dayWidth) {
    const {gantt} = this;
    const start = gantt.plan.start[gantt.selected];
    if (gantt.zoom > gantt.fittedDayWidth) gantt.setZoom(dayWidth);
    else gantt.setZoom(dayWidth, gantt.barsWidth / 4, isKnown(start) ? start : gantt.plan.now);
  }

  /** @param {boolean} onlyAhead */
  lookAhead(onlyAhead) {
    const {gantt} = this;
    const [from, to] = gantt.plan.lookAhead();
    this.change({onlyAhead});
    gantt.setZoom(onlyAhead ? fitDays(gantt.barsWidth - GANTT_MARGIN, from, to) : 0, 2 * GANTT_MARGIN, from);
  }

  clear() {
    this.search.value = "";
    for (const filter of this.filters) filter.setAttribute("aria-pressed", "false");
    this.change({words: "", onlyCritical: false, onlyLongest: false, onlyAhead: false});
  }

  /** A summary that matches brings all that is under it. */
  matches() {
    const {plan, outline} = this.gantt;
    if (!this.lowerLabels.length)
      this.lowerLabels = rowNumbers(plan.tasks.rows).map((row) => plan.label(row).toLowerCase());
    const words = this.words.split(/\s+/);
    const found = new Uint8Array(plan.tasks.rows);
    this.lowerLabels.forEach((label, row) => {
      if (found[outline.parent[row]] || words.every((word) => label.includes(word))) found[row] = 1;
    });
    return found;
  }

  /** @param {{words?: string, onlyCritical?: boolean, onlyLongest?: boolean, onlyAhead?: boolean}} choices */
  change(choices) {
    const {words, onlyCritical, onlyLongest, onlyAhead, gantt} = Object.assign(this, choices);
    const {plan} = gantt;
    const found = words ? this.matches() : null;
    /** @type {((row: number) => boolean)[]} */
    const tests = [(row) => !gantt.outline.hasChildren(row)];
    if (found) tests.push((row) => found[row] > 0);
    if (onlyCritical) tests.push((row) => plan.critical[row]);
    if (onlyLongest) tests.push((row) => plan.longest[row]);
    if (onlyAhead) tests.push((row) => plan.isInLookAhead(row));
    const passes = (/** @type {number} */ row) => tests.every((test) => test(row));
    const filtered = tests.length > 1;
    gantt.setFilter(filtered ? passes : null);

    const tasks = rowNumbers(plan.tasks.rows).filter((row) => !plan.isSummary(row));
    const share = filtered ? `${numberText(tasks.filter(passes).length)} of ` : "";
    const from = onlyAhead ? ` from ${dateText(plan.now)}` : "";
    this.status.textContent = share + counted(tasks.length, "task") + from;
  }

  /** In words, for the printed page. */
  describe() {
    const filters = [
      this.onlyCritical && "critical", this.onlyLongest && "longest path", this.onlyAhead && "next three weeks",
      this.words && `matching “${this.words}”`
    ];
    return [this.status.textContent, ...filters].filter(Boolean).join(", ");
  }
}
