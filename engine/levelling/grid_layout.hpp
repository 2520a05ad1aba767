#pragma once

#include "engine/levelling/grid_cells.hpp"
#include "engine/levelling/grid_rows.hpp"

namespace ifcplan::levelling {

/// A grid and its rows in one direction, laid out for the inner loop. The placers of all threads share it.
struct Layout {
  /// After each row come cells that always have room, so that a scan needs no test for the row's end.
  static constexpr Cell padding = 4 * cells_seen;

  /// Up to four needs over the same cells of a task.
  struct Part {
    Quad quad;
    Cell from = 0;
    Cell length = 0;
  };

  /// What a part also takes from the rows of another calendar. See GridRows::Overlap.
  struct Echo {
    Quad quad;
    std::int32_t firsts = 0;  // in `overlaps`, by the task's start
    std::int32_t ends = 0;
    std::int32_t worked = 0;  // in `masks`
  };

  enum class Shape : std::uint8_t {
    idle,   // it holds nothing
    small,  // one part of at most cells_taken, which fills it
    large,
    rigid  // it cannot wait for room
  };

  /// All that the usual item needs, so that placing it takes hardly a branch that depends on the item.
  struct Item {
    Quad quad;
    std::array<Grid::Arc, 3> arcs;  // spare ones bind nothing
    Cell length = 0;
    Cell head = 0;
    Cell last_start = 0;  // at which it still ends on its scale
    std::int32_t ranks = 0;
    std::array<std::uint8_t, 4> folds{};  // shifts that turn a run of `length` bits into one
    Shape shape = Shape::idle;
    bool has_more_arcs = false;
    bool has_echoes = false;
    bool takes_least = false;  // of its arcs, which are all in the grid's list
  };

  Layout(const GridRows& grid_rows, Direction direction);

  const Grid* grid;
  const Grid::Side* side;
  std::vector<Item> items;
  Lists<Part> parts;  // by item
  Lists<Echo> echoes;
  std::vector<Cell> overlaps;
  std::vector<Portions> masks;
  std::vector<Portions> board;  // before any job is placed
  std::vector<Index> rows;      // by lane: where it begins on the board
};

}  // namespace ifcplan::levelling
