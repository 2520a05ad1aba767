#pragma once

#include "engine/levelling/budget.hpp"
#include "engine/levelling/problem.hpp"

namespace ifcplan::levelling {

struct FoundDelays {
  std::vector<WorkTime> delays;  // by task
  Instant earliest_possible_finish;
  std::optional<Instant> priority_rule_finish;
};

/// The whole search: priority rules, a lower bound, an exact search if the problem is tiny, and then the genetic one.
/// The problem has jobs.
FoundDelays search_delays(const Problem& problem, const LevellingOptions& options, Budget& budget);

}  // namespace ifcplan::levelling
