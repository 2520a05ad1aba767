// The left side of the Gantt chart: a line of text for each task in view.
import {html} from "./dom.js";
import {cellText, daysText, lastMoment} from "./format.js";

const DEEPEST_INDENT = 10;

/**
 * @typedef {object} GridColumn
 * @property {string} title
 * @property {string} style
 * @property {number} width
 * @property {(row: number) => string} text
 */

/**
 * The columns that leave the bars about half of the width, in their order on the page.
 * @param {import("./plan.js").Plan} plan @param {number} width
 * @returns {GridColumn[]}
 */
export function gridColumns(plan, width, letterWidth = 7.4) {
  const letters =
    plan.id.reduce((most, id, row) => (plan.isSummary(row) ? most : Math.max(most, (id || "").length)), 0);
  const room = (/** @type {number} */ count) => Math.round(count * letterWidth + 14);
  const name = {
    title: "Task",
    style: "name",
    width: Math.min(room(34), width * 0.46),
    text: (/** @type {number} */ row) => plan.name[row] || plan.label(row)
  };
  /** @type {GridColumn[]} */
  const [id, duration, start, finish, float] = [
    {title: "ID", style: "id", width: room(Math.min(letters * 1.05 + 1, 18)), text: (row) => plan.id[row]},
    {
      title: "Days",
      style: "number",
      width: room(5),
      text: (row) => daysText(plan.duration[row], plan.dayHours[row]).slice(0, -1)
    },
    {title: "Start", style: "number", width: room(10.5), text: (row) => cellText(plan.start[row], "time")},
    {
      title: "Finish",
      style: "number",
      width: room(10.5),
      text: (row) => cellText(lastMoment(plan.finish[row], plan.start[row]), "time")
    },
    {
      title: "Float",
      style: "number",
      width: room(5.5),
      text: (row) => daysText(plan.float[row], plan.dayHours[row]).slice(0, -1)
    },
  ];
  const chosen = [name];
  for (const next of [letters ? [id] : [], [start, finish], [duration], [float]]) {
    if (gridWidth([...chosen, ...next]) > width * 0.53) break;
    chosen.push(...next);
  }
  return [id, name, duration, start, finish, float].filter((column) => chosen.includes(column));
}

/** @param {GridColumn[]} columns */
export function gridWidth(columns) {
  return Math.round(columns.reduce((sum, column) => sum + column.width, 0));
}

/** @param {GridColumn[]} columns */
export function gridHeading(columns) {
  const cells = columns.map(
    (column) =>
      html("span", {role: "columnheader", class: column.style, style: `width:${column.width}px`}, column.title)
  );
  return html("div", {role: "row", class: "heading"}, ...cells);
}

/**
 * A name at its depth, after the mark that folds what is under it.
 * @param {import("./outline.js").Outline} outline @param {number} row @param {Element} twisty
 */
export function indented(outline, row, twisty) {
  twisty.classList.add("twisty");
  if (outline.hasChildren(row)) twisty.classList.add(outline.folded.has(row) ? "closed" : "open");
  twisty.setAttribute("style", `margin-left:calc(var(--indent) * ${Math.min(outline.depth[row], DEEPEST_INDENT)})`);
  return twisty;
}

/** @param {import("./gantt_bars.js").View} view @param {GridColumn[]} columns @param {number} row */
function gridRow(view, columns, row) {
  const {plan, outline} = view;
  const cells = columns.map((column) => {
    const text = column.text(row);
    const twisty = column.style === "name" && indented(outline, row, html("span"));
    return html(
      "span", {role: "gridcell", class: column.style, style: `width:${column.width}px`}, twisty, html("bdi", {}, text)
    );
  });
  const attributes = {
    role: "row",
    class: plan.isSummary(row) ? "task parent"
      : plan.critical[row]     ? "task critical"
                               : "task",
    style: `height:${view.rowHeight}px`,
    "data-row": row,
    "aria-rowindex": view.place[row] + 2,
    "aria-level": outline.depth[row] + 1,
    "aria-expanded": outline.hasChildren(row) ? !outline.folded.has(row) : null,
    "aria-selected": row === view.selected,
    "aria-description": plan.critical[row] ? "Critical" : null,
    id: row === view.selected ? "selected-task" : null,
  };
  return html("div", attributes, ...cells);
}

/** @param {import("./gantt_bars.js").View} view @param {GridColumn[]} columns */
export function gridRows(view, columns) {
  return view.rows.slice(view.first, view.first + view.count).map((row) => gridRow(view, columns, row));
}
