#pragma once

#include <limits>

#include "engine/levelling/grid.hpp"

namespace ifcplan::levelling {

/// Units of a pool, as a number of its portions.
using Portions = std::uint16_t;

/// The resources of a grid. Each lane has a row on its own calendar's scale, which holds what is free in each cell.
/// A task looks for room in its own rows alone, but takes its units from the pool's other rows too, in the cells that
/// it works in. So a task on five days leaves Saturday's cell in the row of six days as it is.
struct GridRows {
  /// Part of a task, in cells from its start.
  struct Piece {
    Cell from = 0;
    Cell to = 0;
    Portions units = 0;
  };

  /// How the cells of one scale lie on another.
  struct Overlap {
    std::vector<Cell> firsts;  // by edge: the first of the other's cells that work starting here touches
    std::vector<Cell> ends;    // by edge: one past the last that work ending here touches
    std::vector<bool> worked;  // by cell of the other
  };

  /// `settled` is what the settled tasks hold, going forward.
  GridRows(const Grid& cells, const Bookings& settled);

  /// Rounded outwards. It has no units if the task ends before it begins.
  [[nodiscard]] Piece piece(Index item, const Demand& demand) const;

  /// The size of a cell on the board.
  [[nodiscard]] std::size_t amount_bytes() const { return most <= std::numeric_limits<std::uint8_t>::max() ? 1 : 2; }
  /// Two if that is all that nearly every task needs, else four.
  [[nodiscard]] std::size_t rows_at_once() const;

  const Grid* grid;
  std::vector<Units> portions;              // by pool
  std::vector<std::vector<Portions>> free;  // by lane and cell
  Portions most = 0;                        // of any pool
};

GridRows::Overlap overlap_of(const Scale& own, const Scale& other);

}  // namespace ifcplan::levelling
