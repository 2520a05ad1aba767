import {rowNumbers} from "./data.js";

/** Rows as a tree that folds. Each row follows its parent. */
export class Outline {
  /** @param {import("./data.js").Table} table */
  constructor(table) {
    this.depth = table.depth || new Array(table.rows).fill(0);
    this.parent = new Int32Array(table.rows);
    /** @type {Set<number>} */
    this.folded = new Set();
    this.depth.forEach((depth, row) => {
      let above = row - 1;
      while (above >= 0 && this.depth[above] >= depth) above = this.parent[above];
      this.parent[row] = above;
    });
  }

  /** @param {number} row */
  hasChildren(row) {
    return this.parent[row + 1] === row;
  }

  /** @param {number} row */
  toggle(row) {
    if (!this.folded.delete(row) && this.hasChildren(row)) this.folded.add(row);
  }

  /** @param {number} depth */
  foldFrom(depth) {
    this.folded =
      new Set(rowNumbers(this.depth.length).filter((row) => this.depth[row] >= depth && this.hasChildren(row)));
  }

  /**
   * Shows as many levels as fit in `limit` rows, and always more than a lone root.
   * @param {number} limit
   */
  foldToFit(limit) {
    /** @type {number[]} */
    const rowsAt = [];
    for (const depth of this.depth) rowsAt[depth] = (rowsAt[depth] || 0) + 1;
    let level = 0;
    for (let shown = rowsAt[0]; shown <= level + 1 || shown + rowsAt[level + 1] <= limit;) shown += rowsAt[++level];
    this.foldFrom(level);
  }

  /** @param {number} row */
  ancestors(row) {
    const above = [];
    for (let at = this.parent[row]; at >= 0; at = this.parent[at]) above.push(at);
    return above;
  }

  /**
   * The rows that pass the test, with all above them, less what is folded away.
   * @param {((row: number) => boolean) | null} passes
   */
  visible(passes) {
    const count = this.depth.length;
    const kept = new Uint8Array(count);
    for (let row = count - 1; row >= 0; row--) {
      if (!passes || passes(row)) kept[row] = 1;
      if (kept[row] && this.parent[row] >= 0) kept[this.parent[row]] = 1;
    }
    const rows = [];
    for (let row = 0; row < count; row++) {
      const parent = this.parent[row];
      if (parent >= 0 && (!kept[parent] || this.folded.has(parent))) kept[row] = 0;
      if (kept[row]) rows.push(row);
    }
    return rows;
  }
}
