#pragma once

#include <memory>

#include "engine/levelling/logic.hpp"
#include "engine/levelling/placer.hpp"

namespace ifcplan::levelling {

enum class Instructions : std::uint8_t { best, portable };

/// A placer that is many times faster than CalendarPlacer, or null where its tables would be too large.
/// The instructions that it uses never change a result. The logic must outlive it.
std::unique_ptr<Placer> grid_placer(const Logic& logic, Instructions instructions = Instructions::best);

}  // namespace ifcplan::levelling
