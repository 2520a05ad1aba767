#pragma once

#include <functional>
#include <vector>

#include "engine/forward_pass.hpp"

namespace ifcplan {

/// For each task, whether it is an unfinished activity that drives the finish of `forward` through an unbroken chain
/// of driving links. Where links tie, all of them drive.
std::vector<bool> longest_path(const Network& network, const ForwardPass& forward);

/// Why the tasks of a pass started later than their links allowed. Either may be empty.
struct Waits {
  std::function<WorkTime(Index task)> delay;  // of its own, through which links still drive
  std::function<void(Index task, std::vector<Index>& holders)> waited_for;  // adds the tasks that held its resources
};

/// The tasks on the longest path to `finish` of a pass with waits.
std::vector<Index> driving_tasks(const Network& network, const ForwardPass& forward, Instant finish,
                                 const Waits& waits);

/// Adds each level of effort that reaches a successor on the path.
void extend_longest_path(const Network& network, std::vector<TaskDates>& dates);

}  // namespace ifcplan
