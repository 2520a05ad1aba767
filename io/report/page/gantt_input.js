// Mouse, touch and keyboard on the Gantt chart.
import {clamp} from "./data.js";
import {ROW_HEIGHT} from "./gantt.js";
import {SCALE_HEIGHT} from "./gantt_bars.js";
import {gridWidth} from "./gantt_rows.js";

export const ZOOM_STEP = 1.6;
const TWISTY_REACH = 6;

/**
 * @typedef {import("./gantt.js").Gantt} Gantt
 * @typedef {import("./task_panel.js").TaskPanel} TaskPanel
 */

/** @param {Gantt} gantt @param {MouseEvent} event */
function rowUnder(gantt, event) {
  const y = event.clientY - gantt.stage.getBoundingClientRect().top - SCALE_HEIGHT;
  return y < 0 ? undefined : gantt.rows[Math.floor((y + gantt.top) / ROW_HEIGHT)];
}

/** @param {Gantt} gantt @param {TaskPanel} panel @param {MouseEvent} event */
function onClick(gantt, panel, event) {
  const row = rowUnder(gantt, event);
  if (row === undefined) return;
  const twisty = gantt.stage.querySelector(`[data-row="${row}"] .twisty`);
  const area = twisty && gantt.outline.hasChildren(row) && twisty.getBoundingClientRect();
  if (area && event.clientX >= area.left - TWISTY_REACH && event.clientX <= area.right + TWISTY_REACH) {
    gantt.toggle(row);
  } else {
    gantt.select(row);
    panel.show(row);
  }
}

/**
 * @param {Gantt} gantt @param {TaskPanel} panel
 * @returns {Record<string, () => void>}
 */
function keyActions(gantt, panel) {
  const {outline, rows, selected} = gantt;
  const place = selected < 0 ? -1 : gantt.place[selected];
  const page = Math.floor((gantt.node.clientHeight - SCALE_HEIGHT) / ROW_HEIGHT);
  const go = (/** @type {number} */ target) => {
    if (!rows.length) return;
    gantt.select(rows[clamp(target, 0, rows.length - 1)]);
    if (panel.isOpen) panel.show(gantt.selected);
  };
  const isOpen = outline.hasChildren(selected) && !outline.folded.has(selected);
  return {
    ArrowDown: () => go(place + 1),
    ArrowUp: () => go(place - 1),
    PageDown: () => go(place + page),
    PageUp: () => go(place - page),
    Home: () => go(0),
    End: () => go(rows.length),
    ArrowRight: () => (outline.folded.has(selected) ? gantt.toggle(selected) : go(place + 1)),
    ArrowLeft: () => {
      if (place < 0) go(0);
      else if (isOpen) gantt.toggle(selected);
      else if (outline.parent[selected] >= 0) go(gantt.place[outline.parent[selected]]);
    },
    Enter: () => (place < 0 ? go(0) : panel.show(selected)),
    Escape: () => panel.close(),
    "+": () => gantt.zoomBy(ZOOM_STEP),
    "=": () => gantt.zoomBy(ZOOM_STEP),
    "-": () => gantt.zoomBy(1 / ZOOM_STEP),
  };
}

/** @param {Gantt} gantt @param {TaskPanel} panel */
export function listenToGantt(gantt, panel) {
  gantt.stage.addEventListener("click", (event) => onClick(gantt, panel, event));
  gantt.stage.addEventListener("mousemove", (event) => {
    const row = rowUnder(gantt, event);
    gantt.stage.title = row === undefined ? "" : gantt.plan.label(row);
  });
  gantt.node.addEventListener("keydown", (event) => {
    const action = keyActions(gantt, panel)[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  const onWheel = (/** @type {WheelEvent} */ event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const x = event.clientX - gantt.stage.getBoundingClientRect().left - gridWidth(gantt.columns);
    gantt.zoomBy(Math.exp(-clamp(event.deltaY, -40, 40) / 120), Math.max(x, 0));
  };
  gantt.node.addEventListener("wheel", onWheel, {passive: false});
}
