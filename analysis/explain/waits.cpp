#include "analysis/explain/waits.hpp"

#include <algorithm>

#include "engine/holdings.hpp"

namespace ifcplan {

Index growing_resource(const Project& project, const Schedule& schedule, Index task) {
  if (schedule.tasks[task].delay_driver.cause != Cause::levelled_start) return none;
  const auto grows_then = [&](const Resource& resource) {
    const std::optional<Instant> date = project.tasks[task].levelled_start;
    return std::ranges::any_of(resource.capacity, [&](const CapacityStep& step) { return step.from == date; });
  };
  // Few dates are such changes, and the search below is long.
  if (std::ranges::none_of(project.resources, grows_then)) return none;
  for (const Assignment& assignment : project.assignments) {
    if (assignment.task != task) continue;
    for (Index pool = assignment.resource; pool != none; pool = limiting_pool(project, pool)) {
      if (grows_then(project.resources[pool])) return pool;
    }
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

}  // namespace ifcplan
