#include "engine/levelling/level.hpp"

#include <algorithm>

#include "engine/holdings.hpp"
#include "engine/levelling/search_delays.hpp"
#include "engine/order_from_dates.hpp"

namespace ifcplan {
namespace {

using namespace levelling;

void take_order(const Network& network, LevelledOrder order, Levelling& result) {
  result.schedule = schedule(network, order);
  result.overloads = find_overloads(network.project(), result.schedule);
  result.order = std::move(order);
}

/// Sets the order, the schedule and the overloads.
void take_delays(const Problem& problem, const std::vector<WorkTime>& delays, Levelling& result) {
  const Network& network = problem.network;
  LevelledOrder order = order_from_delays(network, problem.unlevelled, delays);
  // A search can leave a task later than it has to be. A date would keep it there for good.
  LevelledOrder links_alone = order;
  for (Index task = 0; task < links_alone.starts.size(); ++task) {
    if (!network.goes_as_late_as_possible(task)) links_alone.starts[task] = long_ago;
  }
  take_order(network, std::move(links_alone), result);
  if (!result.overloads.empty() && result.order.starts != order.starts) take_order(network, std::move(order), result);
}

}  // namespace

Levelling level(const Project& project, const LevellingOptions& options) {
  Budget budget(options);
  const Network network(project);
  const Problem problem(network);
  Levelling result{.finish_before = problem.unlevelled.finish,
                   .earliest_possible_finish = problem.unlevelled.finish,
                   .seed = options.seed};
  if (problem.size() == 0 || find_overloads(project, problem.unlevelled).empty()) {
    take_delays(problem, std::vector<WorkTime>(project.tasks.size()), result);
  } else {
    const FoundDelays found = search_delays(problem, options, budget);
    take_delays(problem, found.delays, result);
    result.earliest_possible_finish = std::min(found.earliest_possible_finish, result.schedule.finish);
    result.priority_rule_finish = found.priority_rule_finish;
  }
  result.schedule.warnings.add(problem.demands.warnings);
  result.schedules = budget.spent();
  result.interrupted = budget.interrupted();
  return result;
}

std::vector<Instant> starts_of(const Schedule& schedule) {
  std::vector<Instant> starts;
  starts.reserve(schedule.tasks.size());
  for (const TaskDates& dates : schedule.tasks) starts.push_back(dates.resume);
  return starts;
}

bool has_capacities(const Project& project) {
  return std::ranges::any_of(project.assignments, [&](const Assignment& assignment) {
    return holds_resource(project, assignment) && (!project.resources[assignment.resource].capacity.empty() ||
                                                   limiting_pool(project, assignment.resource) != none);
  });
}

}  // namespace ifcplan
