#pragma once

#include "engine/levelling/logic.hpp"

namespace ifcplan::levelling {

/// How many seconds of work a cell of the grid holds.
struct CellSizes {
  Tick coarse = 0;  // for tasks that hold resources: the fewer cells, the faster the search for room
  Tick fine = 0;    // for all else, where the size costs only memory
};

/// Sizes that round nothing, if those are not too fine. Otherwise the coarsest that lose little.
/// `settled` is what the settled tasks hold, going forward.
CellSizes cell_sizes(const Logic& logic, const Bookings& settled);

}  // namespace ifcplan::levelling
