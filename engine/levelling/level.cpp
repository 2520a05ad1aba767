#include "engine/levelling/level.hpp"

#include <algorithm>

#include "engine/holdings.hpp"
#include "engine/levelling/calendar_placer.hpp"
#include "engine/levelling/exact.hpp"
#include "engine/levelling/grid_placer.hpp"
#include "engine/levelling/search.hpp"
#include "engine/order_from_dates.hpp"

namespace ifcplan {
namespace {

using namespace levelling;

constexpr std::int64_t least_effort = 20;
constexpr std::int64_t least_effort_if_tiny = 30'000;
constexpr double share_for_exact_search = 0.6;
constexpr double share_before_priorities = 0.93;

/// The orders of the caller's candidates, of the stored levelling and of the stored dates.
std::vector<Order> candidate_orders(const Problem& problem, const LevellingOptions& options) {
  std::vector<Order> orders;
  for (const std::vector<Instant>& starts : options.candidates) orders.push_back(order_of_starts(problem, starts));
  const std::vector<Task>& tasks = problem.network.project().tasks;
  if (is_levelled(problem.network.project())) {
    orders.push_back(order_of_starts(problem, starts_of(schedule(problem.network))));
  }
  std::vector<Instant> stored = problem.releases;
  for (Index task = 0; task < tasks.size(); ++task) stored[task] = tasks[task].stored.start.value_or(stored[task]);
  if (stored != problem.releases) orders.push_back(order_of_starts(problem, stored));
  return orders;
}

bool has_priorities(const Problem& problem) { return std::ranges::max(priority_ranks(problem, false)) > 0; }

void take_order(const Network& network, LevelledOrder order, Levelling& result) {
  result.schedule = schedule(network, order);
  result.overloads = find_overloads(network.project(), result.schedule);
  result.order = std::move(order);
}

/// Sets the order, the schedule and the overloads.
void take_delays(const Problem& problem, const std::vector<WorkTime>& delays, Levelling& result) {
  const Network& network = problem.network;
  take_order(network, order_from_delays(network, problem.unlevelled, delays), result);
  // A search can leave a task later than it has to be. A date would keep it there for good.
  LevelledOrder links_alone = result.order;
  for (Index task = 0; task < links_alone.starts.size(); ++task) {
    if (!network.goes_as_late_as_possible(task)) links_alone.starts[task] = long_ago;
  }
  if (links_alone.starts == result.order.starts) return;
  Levelling earlier = result;
  take_order(network, std::move(links_alone), earlier);
  if (earlier.overloads.empty()) result = std::move(earlier);
}

/// Sets the order and what the search knows of the finish.
void search_delays(const Problem& problem, const LevellingOptions& options, Budget& budget, Levelling& result) {
  const bool tiny = is_tiny(problem) && !options.priority_first;
  std::unique_ptr<Placer> placer = tiny ? nullptr : grid_placer(problem);
  Search search(problem, placer ? std::move(placer) : std::make_unique<CalendarPlacer>(problem), options, budget);
  search.try_rules(candidate_orders(problem, options));
  budget.plan(search.placer().cost(search.best().score.finish), problem.own_activities.size(), search.threads(),
              tiny ? least_effort_if_tiny : least_effort);

  Score goal{.finish = search.placer().lower_bound()};
  ExactResult exact{no_score};
  if (tiny && search.best().score > goal)
    exact = search_exactly(problem, search.best().score, budget, share_for_exact_search);
  if (exact.proven) goal = exact.score;
  search.evolve(has_priorities(problem) ? share_before_priorities : 1, goal);
  search.favour_priorities();

  if (exact.score < search.best().score) {
    take_delays(problem, problem.delays_for(exact.starts), result);
  } else {
    CalendarPlacer engine(problem);
    engine.place_forward(search.best().early);
    take_delays(problem, engine.waits(), result);
  }
  const Score reached = std::min(exact.score, search.best().score);
  // A proof that puts dates first says nothing of how early a schedule that breaks them could finish.
  const Tick bound = problem.dues.empty() ? goal.finish : search.placer().lower_bound();
  result.earliest_possible_finish = reached.finish <= bound
                                        ? result.schedule.finish
                                        : std::min(search.placer().date_of(bound), result.schedule.finish);
  if (search.best_rule() != no_score) result.priority_rule_finish = search.placer().date_of(search.best_rule().finish);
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
    search_delays(problem, options, budget, result);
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
