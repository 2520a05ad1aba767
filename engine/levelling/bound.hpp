#pragma once

#include "engine/levelling/logic.hpp"

namespace ifcplan::levelling {

/// A finish that no schedule within the capacities can beat, and no later than `reached`, which is that of a known
/// schedule. It is found by refuting earlier ones: see StartWindows and WorkTest.
/// `effort` is roughly the nanoseconds that it may take beyond the simplest tests. More never gives a false bound.
Instant earliest_possible_finish(const Logic& logic, Instant reached, double effort);

}  // namespace ifcplan::levelling
