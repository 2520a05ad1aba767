#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engine/schedule.hpp"
#include "engine/usage.hpp"
#include "model/levelling.hpp"

namespace ifcplan {

struct SearchProgress {
  double share = 0;  // of the effort or the time limit
  std::int64_t schedules = 0;
  Instant finish;  // the best so far
};

struct LevellingOptions {
  std::uint64_t seed = 1;
  unsigned threads = 0;  // 0: one for each core
  /// Schedules to try. With neither this nor a time limit, it follows from the size of the project.
  std::optional<std::int64_t> effort;
  std::optional<double> time_limit;  // seconds
  /// A task never waits for one of lower priority, whatever that does to the finish.
  bool priority_first = false;
  /// Schedules whose order is tried first, each as a start for every task. The stored order is always one.
  std::vector<std::vector<Instant>> candidates;
  /// Once it is set, the best so far is returned.
  const std::atomic<bool>* stop = nullptr;
  /// Called often, on the caller's thread.
  std::function<void(const SearchProgress&)> progress;
};

struct Levelling {
  LevelledOrder order;    // for keep_order
  Schedule schedule;      // in that order, and with the warnings of levelling
  Instant finish_before;  // by logic alone; for smoothing, as the project was levelled
  Instant earliest_possible_finish;
  std::optional<Instant> priority_rule_finish;  // the best that one pass of a priority rule gave
  std::int64_t schedules = 0;
  std::uint64_t seed = 0;
  bool smoothed = false;
  bool interrupted = false;
  std::vector<Overload> overloads;  // those that no delay could remove
};

/// Removes overloads with the earliest finish that it can find. The stored order is only a candidate.
/// Without a time limit or a stop, the result depends on the project and the options, and never on `threads`.
Levelling level(const Project& project, const LevellingOptions& options = {});

/// Minimises the sum of squared usage, and ends no later than `finish_by`, else than the project does now.
/// A resource that is within its capacity stays so.
Levelling smooth(const Project& project, const LevellingOptions& options = {});

/// Where each task's remaining work starts: a candidate for levelling a changed copy of the project.
std::vector<Instant> starts_of(const Schedule& schedule);

/// Whether any task uses a resource that has a capacity.
bool has_capacities(const Project& project);

}  // namespace ifcplan
