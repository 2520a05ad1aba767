#pragma once

#include <optional>
#include <vector>

#include "engine/schedule.hpp"

// What a levelled schedule's delays are owed to, and what slack it has left. Both work on stored delays too.
namespace ifcplan {

struct ResourceWait {
  /// The pools that lack room for the task just before its start, then those that do at its undelayed start.
  std::vector<Index> resources;
  /// The task that last gave back the first of them; none where a rise of capacity ends the wait.
  Index after = none;
};

/// For every task. It is empty for a task with no delay, or with one that no capacity explains.
std::vector<ResourceWait> resource_waits(const Project& project, const Schedule& schedule);

/// For every unfinished task: the slip that leaves the finish alone when the order on each resource is kept.
std::vector<std::optional<WorkTime>> levelled_floats(const Project& project, const Schedule& schedule);

}  // namespace ifcplan
