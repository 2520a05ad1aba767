#pragma once

#include <memory>

#include "engine/levelling/placer.hpp"

namespace ifcplan::levelling {

enum class Instructions : std::uint8_t { best, portable };

/// A placer that is about ten times faster than CalendarPlacer, or null where the problem has no grid.
/// Its ticks are cells. The instructions that it uses never change a result.
std::unique_ptr<Placer> grid_placer(const Problem& problem, Instructions instructions = Instructions::best);

}  // namespace ifcplan::levelling
