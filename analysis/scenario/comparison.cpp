#include "analysis/scenario/comparison.hpp"

#include <algorithm>
#include <cstdlib>
#include <iterator>
#include <utility>

#include "analysis/scenario/apply.hpp"
#include "base/parallel.hpp"
#include "cost/price.hpp"
#include "model/error.hpp"

namespace ifcplan {
namespace {

bool is_critical(const Plan& plan, Index task) {
  const Task& own = plan.project.tasks[task];
  return plan.schedule.tasks[task].shown_critical && own.is_activity() && !own.external;
}

void compare_dates(const Plans& plans, const Plan& plan, Comparison& result) {
  const std::vector<TaskDates>& before = plans.base().schedule.tasks;
  for (Index task = 0; task < plan.project.tasks.size(); ++task) {
    const bool is_milestone = plan.project.tasks[task].kind == TaskKind::milestone;
    const Index place = is_critical(plan, task) || is_milestone ? plans.in_base(plan.project, task) : none;
    if (place == none) continue;
    if (is_critical(plan, task) && !is_critical(plans.base(), place)) result.newly_critical.push_back(place);
    const Instant finish = plan.schedule.tasks[task].finish;
    if (is_milestone && finish != before[place].finish) result.milestones.emplace_back(place, finish);
  }
  std::ranges::stable_sort(result.newly_critical, {}, [&](Index task) { return before[task].start; });
  std::ranges::stable_sort(result.milestones, std::greater{}, [&](const auto& moved) {
    return std::abs((moved.second - before[moved.first].finish).seconds);
  });
  for (const UsageTotal& total : usage_totals(plan.project, plan.schedule)) result.peaks.push_back(total.peak);
  std::ranges::set_difference(plan.overloaded, plans.base().overloaded, std::back_inserter(result.overloaded));
}

Comparison priced_plan(const Plan& plan, const CostOptions& options) {
  Comparison result{.finish = plan.schedule.finish,
                    .costs = total_cost(plan.project, plan.schedule, options),
                    .warnings = plan.schedule.warnings};
  result.warnings.add(plan.notes);
  return result;
}

void mark_beaten(std::vector<Comparison>& all) {
  std::vector<Index> order;
  for (Index at = 0; at < all.size(); ++at) {
    if (all[at].is_feasible()) order.push_back(at);
  }
  const auto score = [&](Index at) { return std::pair(all[at].finish, all[at].costs.total); };
  std::ranges::stable_sort(order, {}, score);
  Index cheapest = none;
  for (const Index at : order) {
    if (cheapest == none || all[at].costs.total < all[cheapest].costs.total) {
      cheapest = at;
    } else if (score(at) != score(cheapest)) {
      all[at].beaten_by = cheapest;
    }
  }
}

}  // namespace

std::vector<Comparison> compare_scenarios(const Plans& plans, const CostOptions& options) {
  const std::vector<Scenario>& scenarios = plans.study().scenarios;
  std::vector<Comparison> all(scenarios.size());
  all[0] = priced_plan(std::get<Plan>(plans.of(0)), options);
  compare_dates(plans, plans.base(), all[0]);
  CostOptions same_basis = options;
  same_basis.basis = all[0].costs.basis;
  const auto run_one = [&](std::size_t after_base) {
    const auto scenario = static_cast<Index>(after_base + 1);
    thread_local Project spare;
    auto outcome = plans.of(scenario, std::exchange(spare, {}));
    Comparison& result = all[scenario];
    if (const auto* failure = std::get_if<Unschedulable>(&outcome)) {
      result.error = failure->cause;
      return;
    }
    try {
      result = priced_plan(std::get<Plan>(outcome), same_basis);
      if (plans.has_base_dates(scenario)) {
        result.peaks = all[0].peaks;
      } else {
        compare_dates(plans, std::get<Plan>(outcome), result);
      }
    } catch (const InputError& error) {
      result = {error.what()};
    } catch (const TimeError& error) {
      result = {error.what()};
    }
    if (!scenarios[scenario].level && changes_capacities(scenarios[scenario]))
      result.warnings.warn("capacity_not_levelled", "a capacity moves no date unless the study has level = true");
    spare = std::move(std::get<Plan>(outcome).project);
  };
  for_each_in_parallel(scenarios.size() - 1, run_one, plans.threads());
  if (std::ranges::any_of(all, [](const Comparison& one) { return !one.costs.total.is_zero(); })) mark_beaten(all);
  return all;
}

}  // namespace ifcplan
