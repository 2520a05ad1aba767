import {bottomAxis, numberScale, timeScale, valueAxis} from "./chart_axes.js";
import {CHART_LETTER, excessMark, seriesMarks, seriesSample} from "./chart_marks.js";
import {clamp, extent, findColumn, isKnown, rowNumbers} from "./data.js";
import {aroundPrinting, box, caption, facts, html, legend, path, PRINT_WIDTH, svg} from "./dom.js";
import {cellText, changeText, civil, DAY} from "./format.js";

const RANK_HEIGHT = 26;
const VALUE_ROOM = 50;
const PRINT_GAP = 14;

/** @typedef {import("./data.js").Column} Column */

/** A chart of some rows of a table: over time or a number, or as a ranking where the rows have names. */
export class ChartView {
  /** @param {import("./data.js").Chart} chart @param {import("./data.js").Table} table @param {string} currency */
  constructor(chart, table, currency) {
    const part = (/** @type {string} */ name) => {
      const column = /** @type {Column} */ (findColumn(table, name));
      return {...column, cells: column.cells.slice(chart.first, chart.first + chart.rows)};
    };
    this.chart = chart;
    this.x = part(chart.x);
    this.values = chart.series.map((series) => part(series.column));
    this.labels = chart.label ? part(chart.label).cells : [];
    const periodic = this.x.type === "date" || (this.x.type !== "text" && chart.series[0].mark === "bars");
    this.starts = this.x.cells.map(Number);
    this.ends = this.starts.map(periodic ? periodEnd(/** @type {Column} */ (findColumn(table, chart.x))) : Number);
    if (chart.xEndsPeriod) {
      const back = this.ends[0] - this.starts[0] - (this.x.type === "date" ? DAY : 0);
      [this.starts, this.ends] = [this.starts, this.ends].map((edges) => edges.map((edge) => edge - back));
    }
    this.isScatter = chart.series[0].mark === "points";
    /** @type {{row: number, x: number, y: number}[]} Where each row is, for the tooltip. */
    this.places = [];
    this.plot = html(
      "div",
      {class: "plot", role: "img", "aria-label": `${chart.title}. The figures are in the table “${table.title}”.`}
    );
    this.tip = html("div", {class: "tip", hidden: ""});
    const unit = this.values[0].type === "money" && currency && html("small", {}, currency);
    const key = chart.series.length > 1 && legend(chart.series.map((series) => [seriesSample(series), series.title]));
    this.node =
      html("figure", {class: "card chart"}, html("figcaption", {}, html("h3", {}, chart.title, unit), key), this.plot);
    this.plot.addEventListener("pointermove", (event) => this.showTip(event));
    this.plot.addEventListener("pointerleave", () => (this.tip.hidden = true));
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(this.plot);
    const printWidth = () => (this.node.matches(".wide") ? PRINT_WIDTH : (PRINT_WIDTH - PRINT_GAP) / 2);
    aroundPrinting(() => this.draw(printWidth(), 0.8), () => this.draw());
  }

  draw(width = this.plot.clientWidth, shrink = 1) {
    if (!width) return;
    const ranking = this.x.type === "text";
    const height = ranking ? this.chart.rows * RANK_HEIGHT + 8 : (this.chart.small ? 170 : 280) * shrink;
    const marks =
      ranking ? this.rankingMarks(width) : this.plotMarks({left: 52, right: width - 28, top: 18, bottom: height - 26});
    this.plot.replaceChildren(svg("svg", {viewBox: `0 0 ${width} ${height}`, height}, ...marks), this.tip);
  }

  /** @param {import("./chart_axes.js").Frame} frame @param {number[]} ends */
  scales(frame, ends) {
    const {chart, x} = this;
    const known = rowNumbers(chart.rows).filter((row) => isKnown(x.cells[row]));
    const [first, last] =
      extent([...known.flatMap((row) => [this.starts[row], ends[row]]), ...chart.markers.map((marker) => marker.x)]);
    const [least, most] = extent(this.values.flatMap((column) => column.cells));
    const loose = chart.closeUp;
    const [side, above] =
      loose ? [Math.max((last - first) * 0.08, DAY), (most - least) * 0.08] : [first === last ? DAY : 0, 0];
    /** @type {[number, number]} */
    const across = [frame.left, frame.right];
    const overTime = x.type === "time" || x.type === "date";
    return {
      x: overTime ? timeScale([first - side, last + side], across) : numberScale([first, last], across, x.type, 90),
      y: numberScale(
        loose ? [least - above, most + above] : [Math.min(least, 0), Math.max(most, 0) * (chart.small ? 1.05 : 1)],
        [frame.bottom, frame.top], this.values[0].type, 42
      ),
    };
  }

  /** @param {import("./chart_axes.js").Frame} frame */
  plotMarks(frame) {
    const {ends} = this;
    const {x, y} = this.scales(frame, ends);
    const rows = rowNumbers(this.chart.rows).filter((row) => isKnown(this.x.cells[row]));
    const points = this.values.map(({cells}) => {
      return rows.filter((row) => isKnown(cells[row])).map((row) => {
        const label = this.labels[row] || "";
        return {row, label, x: x.at(this.starts[row]), end: x.at(ends[row]), y: y.at(Number(cells[row]))};
      });
    });
    stopAtDataDate(points, this.chart, x);
    this.places = points.flat().map((point) => ({row: point.row, x: (point.x + point.end) / 2, y: point.y}));
    const series = this.chart.series.flatMap((one, at) => seriesMarks(one, points[at], y.at(0), frame));
    const limits = points[this.chart.series.findIndex(({mark}) => mark === "limit")];
    if (limits) series.splice(1, 0, excessMark(points[0], limits));
    return [...valueAxis(frame, y), ...bottomAxis(frame, x), ...series, ...markerLines(this.chart.markers, x, frame)];
  }

  /** @param {number} width */
  rankingMarks(width) {
    const room = Math.min(width * 0.45, extent(this.x.cells.map((name) => name.length))[1] * CHART_LETTER + 20);
    const letters = Math.floor((room - 12) / CHART_LETTER);
    const [least, most] = extent([0, ...this.values.flatMap((column) => column.cells)]);
    const left = room + (least < 0 ? VALUE_ROOM : 0);
    const at = (/** @type {number} */ value) =>
      left + ((value - least) / (most - least || 1)) * (width - left - VALUE_ROOM);
    this.places = [];
    return this.x.cells.flatMap((name, row) => {
      const y = row * RANK_HEIGHT + 8;
      const values = this.values.map(({cells}) => Number(cells[row]));
      const bars = values.map((value, series) => {
        const [from, to] = extent([at(0), at(value)]);
        return box(`series bars-mark ${this.chart.series[series].hue}`, from, y, to - from, 16);
      });
      const [low, high] = extent([0, ...values]);
      return [
        caption("bar-label end", room - 8, y + 12, name.length > letters ? `${name.slice(0, letters - 1)}…` : name),
        ...bars,
        low < 0 && caption("minor end", at(low) - 5, y + 12, changeText(low)),
        (high > 0 || low === 0) && caption("minor", at(high) + 5, y + 12, changeText(high)),
      ];
    });
  }

  /** @param {PointerEvent} event */
  showTip(event) {
    const area = this.plot.getBoundingClientRect();
    const [x, y] = [event.clientX - area.left, event.clientY - area.top];
    const distance = (/** @type {{x: number, y: number}} */ place) =>
      Math.hypot(place.x - x, this.isScatter ? place.y - y : 0);
    if (!this.places.length) return;
    const {row, x: place} = this.places.reduce((best, next) => (distance(next) < distance(best) ? next : best));
    const title = [this.labels[row], cellText(this.x.cells[row], this.x.type)].filter(Boolean).join(", ");
    const lines = this.values.map(
      (column, at) =>
        /** @type {[string, string]} */ ([this.chart.series[at].title, cellText(column.cells[row], column.type)])
    );
    this.tip.replaceChildren(html("strong", {}, title), facts(lines));
    this.tip.hidden = false;
    const left = place > area.width / 2 ? place - this.tip.offsetWidth - 16 : place + 16;
    this.tip.style.left = `${clamp(left, 0, area.width - this.tip.offsetWidth)}px`;
  }
}

/**
 * What is known only up to the data date must not be drawn on to the end of that period.
 * @param {{row: number, x: number, end: number}[][]} series @param {import("./data.js").Chart} chart
 * @param {import("./chart_axes.js").Scale} scale
 */
function stopAtDataDate(series, chart, scale) {
  const marker = chart.markers.find(({label}) => label === "Data date");
  series.forEach((points, at) => {
    const last = points[points.length - 1];
    if (!marker || !last || chart.series[at].column === "planned") return;
    last.end = clamp(scale.at(marker.x), last.x, last.end);
  });
}

/**
 * Labelled upright lines. A label with no room beside the one before goes a line lower.
 * @param {{label: string, x: number}[]} markers @param {import("./chart_axes.js").Scale} scale
 * @param {import("./chart_axes.js").Frame} frame
 */
function markerLines(markers, scale, frame) {
  /** @type {number[]} */
  const lineEnds = [];
  return markers.slice().sort((one, other) => one.x - other.x).flatMap(({label, x: value}) => {
    const x = Math.round(scale.at(value)) + 0.5;
    const half = (label.length * CHART_LETTER) / 2;
    const middle = clamp(x, half, frame.right + 28 - half);
    const free = lineEnds.findIndex((end) => end < middle - half);
    const line = free < 0 ? lineEnds.length : free;
    lineEnds[line] = middle + half + 4;
    const y = frame.top - 7 + 13 * line;
    return [path("marker", `M${x} ${y + 4}V${frame.bottom}`), caption("bar-label middle", middle, y, label)];
  });
}

/**
 * Gives the end of the period that starts at a value: its month, or the shortest step in the whole column.
 * @param {Column} column
 * @returns {(start: number) => number}
 */
function periodEnd({cells, type}) {
  const [step] = extent(cells.slice(1).map((start, row) => Math.abs(start - cells[row]) || null));
  const monthly = type === "date" && step >= 28 * DAY && cells.every((start) => civil(start).getUTCDate() === 1);
  if (monthly) return (start) => civil(start + 31 * DAY).setUTCDate(1) / 1000;
  return (start) => start + (Number.isFinite(step) ? step : DAY);
}
