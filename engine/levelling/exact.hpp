#pragma once

#include <vector>

#include "engine/levelling/budget.hpp"
#include "engine/levelling/placer.hpp"

namespace ifcplan::levelling {

/// Whether the problem is so small that all its schedules can be searched.
bool is_tiny(const Problem& problem);

struct ExactResult {
  Score score;
  std::vector<Instant> starts;  // by task; empty if nothing beat the score to beat
  bool proven = false;          // that nothing beats `score`
};

/// Branch and bound, within `share` of the budget. Scores are those of CalendarPlacer. It also finds the schedules
/// that no order gives: those in which a lead lets a task take a resource ahead of its own predecessor.
ExactResult search_exactly(const Problem& problem, Score to_beat, Budget& budget, double share);

}  // namespace ifcplan::levelling
