#include "engine/levelling/search_delays.hpp"

#include <algorithm>

#include "engine/levelling/bound.hpp"
#include "engine/levelling/exact.hpp"
#include "engine/levelling/grid_placer.hpp"
#include "engine/levelling/search.hpp"
#include "engine/levelling/trials.hpp"

namespace ifcplan::levelling {
namespace {

/// Fewer schedules than this do not repay the making of a grid either.
constexpr std::int64_t least_effort = 20;
constexpr std::int64_t least_effort_if_tiny = 30'000;
constexpr double share_for_exact_search = 0.6;
constexpr double share_for_bound = 0.03;
/// Nanoseconds. More finds little, and neither a time limit nor Ctrl-C ends it.
constexpr double most_for_bound = 3e8;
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

/// Tries the candidates and each priority rule once, as far as the budget goes. Gives the orders that it tried.
std::vector<Order> try_rules(const Problem& problem, const LevellingOptions& options, const std::vector<Keys>& rules,
                             Trials& trials, Budget& budget, FoundDelays& result) {
  std::vector<Order> orders = candidate_orders(problem, options);
  const std::size_t given = orders.size();
  orders.resize(std::clamp<std::size_t>(budget.left(), 1, given + rules.size()));
  const std::vector<Index> ranks = options.priority_first ? priority_ranks(problem, true) : std::vector<Index>{};
  for (std::size_t at = 0; at < orders.size(); ++at) {
    if (at >= given) {
      orders[at] = order_by(problem, rules[at - given]);
      put_rigid_jobs_first(problem, orders[at]);
    }
    if (options.priority_first) sort_by_rank(orders[at], ranks);
  }
  const std::vector<Score> scores = trials.run(orders, budget);
  Score best_rule = no_score;
  for (std::size_t at = given; at < scores.size(); ++at) best_rule = std::min(best_rule, scores[at]);
  if (best_rule != no_score) result.priority_rule_finish = Instant{best_rule.finish};
  std::erase(orders, Order{});
  budget.spend(count_of(orders));
  if (trials.score() != no_score) budget.report(Instant{trials.score().finish});
  return orders;
}

/// Gives the search's best to the engine.
void confirm(Search& search, Trials& trials, const Budget& budget) {
  for (Order& order : search.best_orders()) {
    std::vector<Order> one{std::move(order)};
    if (trials.run(one, budget).front() <= search.best_score()) return;
  }
}

}  // namespace

FoundDelays search_delays(const Problem& problem, const LevellingOptions& options, Budget& budget) {
  FoundDelays result;
  Workers workers(options.threads);
  Trials trials(problem, workers);
  std::vector<Keys> rules = priority_rules(problem);
  std::vector<Order> orders = try_rules(problem, options, rules, trials, budget, result);
  const Instant first_finish = trials.score() == no_score ? problem.unlevelled.finish : Instant{trials.score().finish};
  const Logic logic(problem, first_finish);

  const bool tiny = is_tiny(problem) && !options.priority_first;
  std::unique_ptr<Placer> placer = tiny || budget.left() < least_effort ? nullptr : grid_placer(logic);
  if (!placer && budget.left() > 0) placer = std::make_unique<CalendarPlacer>(problem);
  const double cost = placer ? placer->cost(first_finish) : 0;
  budget.plan(cost, problem.own_activities.size(), workers.count(), tiny ? least_effort_if_tiny : least_effort);
  const double for_bound = tiny ? 0 : std::min(share_for_bound * cost * budget.expected(), most_for_bound);
  Instant bound = earliest_possible_finish(logic, first_finish, for_bound);

  Score goal{.finish = bound.seconds};
  ExactResult exact{no_score};
  if (tiny && trials.score() > goal) exact = search_exactly(problem, trials.score(), budget, share_for_exact_search);
  if (exact.proven) goal = exact.score;
  // A proof that puts dates first says nothing of how early a schedule that breaks them could finish.
  if (exact.proven && problem.dues.empty()) bound = Instant{goal.finish};
  if (placer) {
    Search search(problem, std::move(placer), options, budget, workers, std::move(rules));
    search.start_from(std::move(orders), trials.order());
    search.evolve(has_priorities(problem) ? share_before_priorities : 1, goal);
    search.favour_priorities();
    confirm(search, trials, budget);
  }

  // If a calendar ran out in every order, this throws the error that says so.
  if (std::min(exact.score, trials.score()) == no_score) CalendarPlacer(problem).place_forward(trials.order());
  result.delays = exact.score < trials.score() ? problem.delays_for(exact.starts) : trials.waits();
  result.earliest_possible_finish = bound;
  return result;
}

}  // namespace ifcplan::levelling
