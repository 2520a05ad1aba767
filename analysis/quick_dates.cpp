#include "analysis/quick_dates.hpp"

#include <algorithm>

#include "engine/forward_pass.hpp"
#include "model/levelling.hpp"

namespace ifcplan {
namespace {

/// Whether moving a task within its free float can change a total.
bool cost_follows_dates(const Project& project, const CostOptions& options) {
  const auto are_dated = [](const std::vector<Rate>& rates) {
    return std::ranges::any_of(rates, [](const Rate& rate) { return rate.from || rate.until; });
  };
  const auto follows = [&](const Assignment& assignment) {
    return !project.tasks[assignment.task].is_activity() || are_dated(assignment.rates) ||
           are_dated(project.resources[assignment.resource].rates);
  };
  return project.bill || !options.overhead_per_day.is_zero() || std::ranges::any_of(project.assignments, follows);
}

bool needs_both_passes(const Project& project, const CostOptions* costs) {
  return has_late_tasks(project) &&
         (project.rules.late_by_total_float || (costs != nullptr && cost_follows_dates(project, *costs)));
}

}  // namespace

bool has_late_tasks(const Project& project) {
  return std::ranges::any_of(project.tasks, [](const Task& task) {
    return std::ranges::count(task.constraints, ConstraintKind::as_late_as_possible, &Constraint::kind) > 0 &&
           !task.progress.actual_start;
  });
}

Schedule quick_dates(const Project& project, const CostOptions* costs, const Calendars* earlier) {
  const Network network(project, earlier);
  if (is_levelled(project) || needs_both_passes(project, costs)) return schedule(network);
  if (costs != nullptr) return early_schedule(network);
  ForwardPass forward(network);
  forward.run();
  return {.start = forward.finish(), .finish = forward.finish(), .calendars = network.shared_calendars()};
}

}  // namespace ifcplan
