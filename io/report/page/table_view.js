import {cellsOf, findColumn, isBlank, isKnown} from "./data.js";
import {aroundPrinting, button, facts, html, searchBox} from "./dom.js";
import {cellText, columnText, counted, isNumeric, lastMoment, numberText, wordsOf} from "./format.js";
import {indented} from "./gantt_rows.js";
import {Outline} from "./outline.js";

const FIRST_ROWS = 16;
const TREE_ROWS = 40;
const MORE_ROWS = 200;
const PRINTED_ROWS = 120;
const NARROW_COLUMNS = 3;
const LISTED_TASKS = 100;
/** A longer text keeps a wide column, and the table scrolls on a phone. */
const ROOMY_LETTERS = 18;
/** A result is a word with a sign, so that it does not hang on colour. */
const RESULT_SIGNS = new Map([["pass", "✓"], ["fail", "✕"], ["warning", "!"], ["not_applicable", "–"]]);
/** Columns whose cells are the program's own codes, such as `not_started`. */
const CODE_COLUMNS = ["kind", "status", "cause", "basis", "code"];

/**
 * @typedef {import("./data.js").Table} Table
 * @typedef {import("./data.js").Column} Column
 * @typedef {import("./schedule_view.js").ScheduleView} ScheduleView
 */

/** @param {Table} table */
function shownColumns(table) {
  const isWanted = (/** @type {Column} */ column) =>
    column.audience < 2 || (namesTasks(column) && !findColumn(table, "task_ids"));
  return table.columns.filter((column) => isWanted(column) && !column.cells.every(isBlank));
}

/** @param {Column} column */
function namesTasks(column) {
  return column.type === "list" && column.name === "tasks";
}

/** @param {Table} table @param {Column} column @param {number} row */
function shownCell(table, column, row) {
  const isEnd = column.type === "time" && /finish|deadline/.test(column.name);
  return isEnd ? lastMoment(column.cells[row], cellsOf(table, "start")[row]) : column.cells[row];
}

/** @param {Column} column */
function columnStyle(column) {
  if (isNumeric(column.type) || column.type === "time" || column.type === "date") return "number";
  return column.name === "id" ? "id" : "words";
}

/** @param {Table} table @param {string} currency */
export function tableHeading(table, currency) {
  const priced = currency && shownColumns(table).some((column) => column.type === "money");
  return html("h3", {}, table.title, priced && html("small", {}, currency));
}

/** @param {Table} table @param {string} currency */
export function recordView(table, currency) {
  const text = (/** @type {Column} */ column) => cellText(shownCell(table, column, 0), column.type);
  const pairs = shownColumns(table).map((column) => /** @type {[string, string]} */ ([column.title, text(column)]));
  return html(
    "div", {class: "card record"}, html("div", {class: "tools"}, tableHeading(table, currency)), facts(pairs, "figures")
  );
}

/** Any table: it sorts, searches and folds, and shows more rows when asked. */
export class TableView {
  /** @param {Table} table @param {string} currency @param {ScheduleView | null} schedule @param {boolean} closed */
  constructor(table, currency, schedule, closed) {
    this.table = table;
    this.schedule = schedule;
    this.columns = shownColumns(table);
    this.texts = this.columns.map(columnText);
    this.outline = new Outline(table);
    this.isTree = this.outline.depth.some((depth) => depth > 0);
    this.outline.foldToFit(TREE_ROWS);
    this.limit = this.isTree ? TREE_ROWS : table.rows <= FIRST_ROWS * 1.5 ? table.rows : FIRST_ROWS;
    this.words = "";
    /** @type {Column | null} */
    this.sortedBy = null;
    this.descending = false;
    this.body = html("div", {class: "scrolls", tabindex: 0, role: "region", "aria-label": table.title});
    this.foot = html("div", {class: "more"});
    const search = table.rows > this.limit && searchBox("Search the table", (words) => this.find(words));
    const heading = tableHeading(table, currency);
    const size = html("span", {class: "note"}, counted(table.rows, "row"));
    const top = closed ? [html("summary", {class: "tools"}, heading, size), search]
                       : [html("div", {class: "tools"}, heading, search)];
    const narrow = !closed && !this.isTree && this.columns.length <= NARROW_COLUMNS && !findColumn(table, "text");
    const attributes = {class: narrow ? "card table half" : "card table", "data-table": table.name};
    this.node = html(closed ? "details" : "div", attributes, ...top, this.body, this.foot);
    aroundPrinting(
      () => this.draw(Math.max(this.limit, this.isTree || table.rows <= PRINTED_ROWS ? PRINTED_ROWS : 0), false),
      () => this.draw()
    );
    this.draw();
  }

  /** @param {string} words */
  find(words) {
    this.words = words;
    this.outline.foldToFit(words ? Infinity : TREE_ROWS);
    this.draw();
  }

  listRows() {
    const {words, sortedBy, columns} = this;
    const matches = (/** @type {number} */ row) =>
      columns.some((column) => cellText(column.cells[row], column.type).toLowerCase().includes(words));
    const rows = this.outline.visible(words ? matches : null);
    if (!sortedBy) return rows;
    const keys = sortedBy.cells.map((cell) => (isNumeric(sortedBy.type) ? Number(cell) : cell));
    const order = this.descending ? -1 : 1;
    const known = rows.filter((row) => isKnown(sortedBy.cells[row]));
    known.sort((one, other) => (keys[one] < keys[other] ? -order : keys[one] > keys[other] ? order : 0));
    return known.concat(rows.filter((row) => !isKnown(sortedBy.cells[row])));
  }

  /** A browser repeats a heading on each printed page only if it has no buttons. */
  draw(limit = this.limit, sortable = !this.isTree) {
    const rows = this.listRows();
    const head = html("tr", {}, ...this.columns.map((column) => this.heading(column, sortable)));
    const lines = rows.slice(0, limit).map((row) => {
      return html(
        "tr", {class: this.outline.hasChildren(row) ? "parent" : null},
        ...this.columns.map((column) => this.cell(column, row))
      );
    });
    this.body.replaceChildren(html("table", {}, html("thead", {}, head), html("tbody", {}, ...lines)));
    const more = button("Show more", () => this.redraw(() => (this.limit += MORE_ROWS)));
    const note = html("span", {class: "note"}, `${numberText(lines.length)} of ${counted(rows.length, "row")}`);
    this.foot.replaceChildren(...(rows.length > limit ? [more, note] : rows.length ? [] : ["No row matches."]));
  }

  /**
   * Drawing replaces the button that was pressed, so the keyboard's place is put back.
   * @param {() => unknown} change
   */
  redraw(change) {
    const buttons = () => Array.from(this.body.querySelectorAll("button"));
    const place = buttons().findIndex((node) => node === document.activeElement);
    change();
    this.draw();
    (buttons()[place] || this.body).focus({preventScroll: true});
  }

  /** @param {Column} column @param {boolean} sortable */
  heading(column, sortable) {
    const sorted = column === this.sortedBy;
    const sort = () => Object.assign(this, {sortedBy: column, descending: sorted && !this.descending});
    const label = sortable ? button(column.title, () => this.redraw(sort), {class: "plain"}) : column.title;
    const order = this.descending ? "descending" : "ascending";
    return html("th", {scope: "col", class: columnStyle(column), "aria-sort": sorted ? order : null}, label);
  }

  /** @param {Column} column @param {number} row */
  cell(column, row) {
    const twisty = this.isTree && column.name === this.table.outline && indented(this.outline, row, this.twisty(row));
    const content = this.content(column, row);
    const roomy = columnStyle(column) === "words" && String(column.cells[row]).length > ROOMY_LETTERS;
    return html(
      "td", {class: roomy ? "words roomy" : columnStyle(column)},
      twisty ? html("div", {class: "branch"}, twisty, content) : content
    );
  }

  /** @param {number} row */
  twisty(row) {
    if (!this.outline.hasChildren(row)) return html("span");
    const folded = this.outline.folded.has(row);
    const toggle = () => {
      this.outline.toggle(row);
      if (folded) this.limit += MORE_ROWS;
    };
    return button(
      "", () => this.redraw(toggle),
      {class: "plain", "aria-expanded": !folded, "aria-label": folded ? "Unfold" : "Fold"}
    );
  }

  /** @param {Column} column @param {number} row */
  content(column, row) {
    const cell = column.cells[row];
    if (isBlank(cell)) return "";
    if (namesTasks(column)) return this.taskList(cell);
    if (column.name === "result" && RESULT_SIGNS.has(cell))
      return html("span", {class: `badge ${cell}`}, `${RESULT_SIGNS.get(cell)} ${wordsOf(cell)}`);
    if (CODE_COLUMNS.includes(column.name) && column.type === "text") return wordsOf(cell);
    const text = this.texts[this.columns.indexOf(column)](shownCell(this.table, column, row));
    return column.name === "name" ? this.taskLink(cellsOf(this.table, "key")[row], text) : text;
  }

  /**
   * Leads to the Gantt chart, if the key is a task's.
   * @param {string} key @param {string} [text]
   */
  taskLink(key, text) {
    const {schedule} = this;
    const row = schedule ? schedule.plan.rowOfKey.get(key) : undefined;
    if (!schedule || row === undefined || (text && text !== schedule.plan.name[row]))
      return html("bdi", {}, text || key);
    return button(text || schedule.plan.label(row), () => schedule.goTo(row), {class: "plain task-link"});
  }

  /** @param {string[]} keys */
  taskList(keys) {
    const items = keys.slice(0, LISTED_TASKS).map((key) => html("li", {}, this.taskLink(key)));
    const more = keys.length > LISTED_TASKS && html("li", {}, `and ${numberText(keys.length - LISTED_TASKS)} more`);
    return html("details", {}, html("summary", {}, counted(keys.length, "task")), html("ul", {}, ...items, more));
  }
}
