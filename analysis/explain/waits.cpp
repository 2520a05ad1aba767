#include "analysis/explain/waits.hpp"

#include <algorithm>

#include "model/levelling.hpp"

namespace ifcplan {

Index growing_resource(const Project& project, const Schedule& schedule, Index task) {
  if (schedule.tasks[task].delay_driver.cause != Cause::levelled_start) return none;
  // Smoothing gives many dates, and few projects have capacities that change.
  const auto changes = [](const Resource& pool) {
    return !pool.capacity.empty() && pool.capacity.back().from != long_ago;
  };
  if (std::ranges::none_of(project.resources, changes)) return none;
  for (const Assignment& assignment : project.assignments) {
    if (assignment.task != task) continue;
    if (const Index pool = awaited_capacity(project, assignment, schedule.calendars->of_task(task)); pool != none)
      return pool;
  }
  return none;
}

std::vector<std::string> awaited_resources(const Project& project, const Schedule& schedule, Index task) {
  if (schedule.tasks[task].levelling_delay.is_zero()) return {};
  const auto into = std::ranges::equal_range(schedule.resource_links, task, {}, &ResourceWait::successor);
  std::vector<ResourceWait> waits(into.begin(), into.end());
  std::ranges::stable_sort(waits, std::greater{}, &ResourceWait::length);
  std::vector<Index> resources;
  if (const Index growing = growing_resource(project, schedule, task); growing != none) resources.push_back(growing);
  for (const ResourceWait& wait : waits) {
    if (wait.length > WorkTime{} && std::ranges::count(resources, wait.resource) == 0)
      resources.push_back(wait.resource);
  }
  std::vector<std::string> names;
  for (const Index resource : resources) names.push_back(project.resources[resource].label());
  return names;
}

void warn_of_levelled_starts(const Project& project, const Schedule& schedule, Diagnostics& warnings) {
  for (Index task = 0; task < project.tasks.size(); ++task) {
    if (schedule.tasks[task].delay_driver.cause != Cause::levelled_start ||
        growing_resource(project, schedule, task) != none)
      continue;
    warnings.warn("levelled_start_holds",
                  "a task keeps the start that smoothing or levelling gave it, so shorter work before it gains "
                  "nothing; level again to free it",
                  project.tasks[task].label());
  }
}

}  // namespace ifcplan
