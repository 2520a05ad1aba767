#pragma once

#include <algorithm>

#include "engine/levelling/grid_layout.hpp"

// The inner loop of levelling: one pass over a grid. `Needs` is one of the classes of grid_cells.hpp.
namespace ifcplan::levelling {

template <class Amount>
struct GridPass {
  const Layout* layout;
  const Amount* masks;
  Amount* board;
  Cell* ends;   // by item, then the project's finish on each scale, then a 0
  Cell* ranks;  // likewise: of its end, less first_rank
  Cell first_rank;
  int faults = 0;  // items that found no room; they stay where their links put them

  /// `fit` if that is no later than `last_start`, else `start`.
  Cell within(Cell fit, Cell last_start, Cell start) {
    if (fit <= last_start) [[likely]] {
      return fit;
    }
    ++faults;
    return start;
  }
};

/// The first start from `start` on with room, which may be past the item's last. It sees two blocks of cells at a time,
/// as a loop that seldom repeats is easier to predict.
template <class Needs>
Cell fit_small(const Needs& needs, const Layout::Item& item, Cell start) {
  for (;; start += 2 * cells_seen + 1 - item.length) {
    std::uint64_t room = needs.room(start) | std::uint64_t{needs.room(std::ptrdiff_t{start} + cells_seen)}
                                                 << cells_seen;
#pragma GCC unroll 4
    for (const std::uint8_t fold : item.folds) room &= room >> fold;
    if (room != 0) return start + std::countr_zero(room);
  }
}

/// It looks at the last cells first: a clash there rules out a whole length of starts.
template <class Needs>
Cell fit_long(const Needs& needs, Cell length, Cell start, Cell last_start) {
  for (Cell clear_to = start; start <= last_start;) {
    const Cell end = start + length;
    std::uint32_t full = 0;
    Cell first = end;
    while (full == 0 && first > clear_to) {
      const Cell seen = std::min(cells_seen, first - clear_to);
      first -= seen;
      full = ~needs.room(first) & (~0U >> (cells_seen - seen));
    }
    if (full == 0) break;
    start = first + cells_seen - std::countl_zero(full);
    clear_to = end;
  }
  return start;
}

/// Short parts skip further by finding a run of free cells.
template <class Needs>
Cell fit_part(const Needs& needs, Cell length, Cell start, Cell last_start) {
  if (length > cells_seen) return fit_long(needs, length, start, last_start);
  for (; start <= last_start; start += 2 * cells_seen + 1 - length) {
    std::uint64_t room = needs.room(start) | std::uint64_t{needs.room(std::ptrdiff_t{start} + cells_seen)}
                                                 << cells_seen;
    for (Cell left = length; left > 1 && room != 0; left -= left / 2) room &= room >> (left / 2);
    if (room != 0) return start + std::countr_zero(room);
  }
  return start;
}

template <class Needs, class Amount>
void take_cells(const Needs& needs, Cell first, Cell end, const Amount* mask) {
  for (; first < end; first += cells_taken) needs.take(first, std::min(cells_taken, end - first), mask);
}

template <class Needs, class Amount>
Cell place_large(GridPass<Amount>& pass, Index index, Cell earliest) {
  const Layout::Item& item = pass.layout->items[index];
  const auto parts = pass.layout->parts[index];
  const Cell last_start = item.shape == Layout::Shape::rigid ? earliest : item.last_start;
  Cell start = earliest;
  for (std::size_t at = 0, agreed = 0; agreed < parts.size(); at = at + 1 == parts.size() ? 0 : at + 1) {
    const Layout::Part& part = parts[at];
    const Cell fit = fit_part(Needs(pass.board + part.from, part.quad), part.length, start, last_start);
    agreed = fit == start ? agreed + 1 : 1;
    start = fit;
  }
  start = pass.within(start, last_start, earliest);
  for (const Layout::Part& part : parts) {
    take_cells<Needs, Amount>(Needs(pass.board + part.from, part.quad), start, start + part.length, nullptr);
  }
  return start;
}

/// The start that all of an item's arcs allow. It leaves the highest rank among them as the item's.
template <class Amount>
Cell follow_all_arcs(const GridPass<Amount>& pass, Index item, Cell start) {
  const Layout& layout = *pass.layout;
  const auto bound = [&](const Grid::Arc& arc) {
    return layout.side->tables[arc.table + pass.ends[arc.item]] + arc.lag;
  };
  Cell rank = 0;
  if (layout.items[item].takes_least) {
    Cell least = layout.grid->scale(item).edge_after(layout.grid->logic->items[item].cap);
    for (const Grid::Arc& arc : layout.side->arcs[item]) least = std::min(least, bound(arc));
    start = std::max(start, least);
  } else {
    for (const Grid::Arc& arc : layout.side->arcs[item].subspan(3)) {
      start = std::max(start, bound(arc));
      rank = std::max(rank, pass.ranks[arc.item]);
    }
  }
  pass.ranks[item] = rank;
  return start;
}

/// What is rare runs in functions of its own, which leaves the registers to the usual case.
template <class Needs, class Amount>
void place_items(GridPass<Amount>& pass, std::span<const Index> order) {
  const Layout::Item* const items = pass.layout->items.data();
  const Cell* const tables = pass.layout->side->tables.data();
  Cell* const ends = pass.ends;
  const bool has_overlaps = pass.layout->grid->has_overlaps;
  for (const Index index : order) {
    const Layout::Item& item = items[index];
    Cell start = item.head;
#pragma GCC unroll 3
    for (const Grid::Arc& arc : item.arcs) {
      start = std::max(start, tables[static_cast<Index>(arc.table + ends[arc.item])] + arc.lag);
    }
    if (item.has_more_arcs) start = Needs::run([&pass, index, start] { return follow_all_arcs(pass, index, start); });
    start = pass.within(start, item.last_start, item.last_start);

    if (item.shape == Layout::Shape::small) [[likely]] {
      const Needs needs(pass.board, item.quad);
      start = pass.within(fit_small(needs, item, start), item.last_start, start);
      needs.take(start, item.length);
    } else if (item.shape != Layout::Shape::idle) {
      start = Needs::run([&pass, index, start] { return place_large<Needs>(pass, index, start); });
    }
    if (item.has_echoes) {
      const Cell* const overlaps = pass.layout->overlaps.data() + start;
      for (const Layout::Echo& echo : pass.layout->echoes[index]) {
        take_cells(Needs(pass.board, echo.quad), overlaps[echo.firsts], overlaps[echo.ends], pass.masks + echo.worked);
      }
    }
    const Cell end = start + item.length;
    ends[index] = end;
    Cell rank = tables[static_cast<Index>(item.ranks + end)] - pass.first_rank;
    if (has_overlaps) {
#pragma GCC unroll 3
      for (const Grid::Arc& arc : item.arcs) rank = std::max(rank, pass.ranks[arc.item]);
      if (item.has_more_arcs) rank = std::max(rank, pass.ranks[index]);
    }
    pass.ranks[index] = rank;
  }
}

}  // namespace ifcplan::levelling
