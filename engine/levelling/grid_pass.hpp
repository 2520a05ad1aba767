#pragma once

#include <algorithm>

#include "engine/levelling/grid_layout.hpp"

// The inner loop of levelling: one pass over a grid.
namespace ifcplan::levelling {

template <class Amount>
struct GridPass {
  const Layout* layout;
  const Cell* floors;  // by scale: nothing starts earlier
  Cell first_rank;     // of the floors
  const Amount* masks;
  Amount* board;
  Cell* ends;   // by item
  Cell* ranks;  // by item: of its end, less first_rank
};

/// The first start from `start` on with room, which may be past the item's last.
template <class Scan, class Amount>
Cell fit_small(const Amount* board, const Layout::Item& item, Cell start) {
  for (;; start += cells_seen + 1 - item.length) {
    std::uint32_t room = Scan::room(board, item.quad, start);
#pragma GCC unroll 4
    for (const std::uint8_t fold : item.folds) room &= room >> fold;
    if (room != 0) return start + std::countr_zero(room);
  }
}

/// It looks at a part's last cells first: a clash there rules out a whole length of starts.
template <class Scan, class Amount>
Cell fit_part(const Amount* board, const Layout::Part& part, Cell start, Cell last_start) {
  board += part.from;
  for (Cell clear_to = start; start <= last_start;) {
    const Cell end = start + part.length;
    std::uint32_t full = 0;
    Cell first = end;
    while (full == 0 && first > clear_to) {
      const Cell seen = std::min(cells_seen, first - clear_to);
      first -= seen;
      full = ~Scan::room(board, part.quad, first) & (~0U >> (cells_seen - seen));
    }
    if (full == 0) break;
    start = first + cells_seen - std::countl_zero(full);
    clear_to = end;
  }
  return start;
}

template <class Scan, class Amount>
Cell fit_large(const Amount* board, std::span<const Layout::Part> parts, Cell start, Cell last_start) {
  for (std::size_t at = 0, agreed = 0; agreed < parts.size(); at = at + 1 == parts.size() ? 0 : at + 1) {
    const Cell fit = fit_part<Scan>(board, parts[at], start, last_start);
    agreed = fit == start ? agreed + 1 : 1;
    start = fit;
  }
  return start;
}

template <class Amount>
void take_cells(Amount* board, const Quad& quad, Cell first, Cell end, const Amount* mask = nullptr) {
  for (; first < end; first += cells_taken) {
    Vectors<Amount>::take(board, quad, first, std::min(cells_taken, end - first), mask);
  }
}

/// The start that all of an item's arcs allow.
inline Cell follow_all_arcs(const Layout& layout, const Cell* ends, Index item, Cell start) {
  const auto bound = [&](const Grid::Arc& arc) { return layout.side->tables[arc.table + ends[arc.item]] + arc.lag; };
  if (!layout.items[item].takes_least) {
    for (const Grid::Arc& arc : layout.side->arcs[item].subspan(3)) start = std::max(start, bound(arc));
    return start;
  }
  Cell least = layout.grid->scale(item).edge_after(layout.grid->logic->items[item].cap);
  for (const Grid::Arc& arc : layout.side->arcs[item]) least = std::min(least, bound(arc));
  return std::max(start, least);
}

/// Gives how many items found no room. Those stay where their links put them.
template <class Scan, class Amount>
int place_items(const GridPass<Amount>& given, std::span<const Index> order) {
  const GridPass<Amount> pass = given;
  const Layout& layout = *pass.layout;
  const Layout::Item* const items = layout.items.data();
  const Cell* const tables = layout.side->tables.data();
  const Cell* const overlaps = layout.overlaps.data();
  int faults = 0;
  for (const Index index : order) {
    const Layout::Item& item = items[index];
    Cell start = std::max(item.head, pass.floors[item.scale]);
#pragma GCC unroll 3
    for (const Grid::Arc& arc : item.arcs) start = std::max(start, tables[arc.table + pass.ends[arc.item]] + arc.lag);
    if (item.has_more_arcs) start = follow_all_arcs(layout, pass.ends, index, start);
    if (start > item.last_start) [[unlikely]] {
      start = item.last_start;
      ++faults;
    }
    const auto move_to = [&](Cell fit, Cell last_start) {
      if (fit > last_start) [[unlikely]] {
        ++faults;
      } else {
        start = fit;
      }
    };

    if (item.shape == Layout::Shape::small) {
      move_to(fit_small<Scan>(pass.board, item, start), item.last_start);
      Vectors<Amount>::take(pass.board, item.quad, start, item.length);
    } else if (item.shape != Layout::Shape::idle) {
      const auto parts = layout.parts[index];
      const Cell last_start = item.shape == Layout::Shape::rigid ? start : item.last_start;
      move_to(fit_large<Scan>(pass.board, parts, start, last_start), last_start);
      for (const Layout::Part& part : parts) {
        take_cells(pass.board, part.quad, start + part.from, start + part.from + part.length);
      }
    }
    if (item.has_echoes) {
      for (const Layout::Echo& echo : layout.echoes[index]) {
        take_cells(pass.board, echo.quad, overlaps[echo.firsts + start], overlaps[echo.ends + start],
                   pass.masks + echo.worked);
      }
    }
    const Cell end = start + item.length;
    pass.ends[index] = end;
    pass.ranks[index] = tables[item.ranks + end] - pass.first_rank;
  }
  return faults;
}

}  // namespace ifcplan::levelling
