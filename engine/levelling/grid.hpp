#pragma once

#include <array>
#include <optional>

#include "engine/levelling/problem.hpp"

namespace ifcplan::levelling {

using Cell = std::int32_t;

/// A problem in which all that can move works the same hours, in whole cells of working time, with capacities that
/// fit in a byte. Weekends and holidays drop out, and so do link types, which leaves the textbook problem.
struct Grid {
  /// start >= end of `job` + lag, in either direction.
  struct Arc {
    Job job = 0;
    Cell lag = 0;
  };
  struct Need {
    Index row = 0;
    std::uint8_t units = 0;
  };
  struct Step {
    Cell from = 0;
    std::uint8_t free = 0;
  };
  /// One resource: what the settled tasks leave of it.
  struct Row {
    std::vector<Step> steps;
    std::uint8_t peak = 0;
  };
  struct LatestEnd {
    Job job = 0;
    Cell end = 0;
  };

  const WorkCalendar* calendar = nullptr;
  WorkTime origin;  // a position
  WorkTime cell;
  Cell shortest = 0;  // by logic alone

  std::vector<Cell> lengths, heads, tails;  // by job; a tail runs from its end to the project's
  std::array<Lists<Arc>, 2> arcs;           // by direction
  Lists<Need> needs;
  std::vector<Row> rows;
  std::vector<LatestEnd> dues;
};

/// Nothing if the problem has no such form, or only with cells so fine that there would be no gain.
std::optional<Grid> grid_of(const Problem& problem);

}  // namespace ifcplan::levelling
