#include "cost/task_costs.hpp"

#include <algorithm>
#include <utility>

#include "cost/formulas.hpp"
#include "model/error.hpp"
#include "model/outline.hpp"

namespace ifcplan::cost {
namespace {

void accrue(Charge& charge, Accrual accrual, const std::vector<WorkPiece>& pieces = {}) {
  const WorkTime first = pieces.empty() ? WorkTime{} : pieces.front().offset;
  const WorkTime last = pieces.empty() ? charge.length : pieces.back().offset + pieces.back().length;
  if (accrual != Accrual::spread)
    charge.from = charge.to = std::min(accrual == Accrual::at_start ? first : last, charge.length);
}

Charge charge_of(const Project& project, Index place, const RateUse& use) {
  const Assignment& assignment = project.assignments[place];
  Charge charge{.task = assignment.task,
                .assignment = place,
                .amount = use.amount(),
                .from = use.from,
                .to = use.to,
                .length = use.length,
                .by_duration = use.is_hourly() && !assignment.fixed_work && assignment.pieces.empty()};
  accrue(charge, accrual_of(project.resources[assignment.resource], *use.rate), assignment.pieces);
  return charge;
}

void check_size(const Decimal& total) {
  if (is_too_large(total)) throw InputError("the tasks' cost is too large to be an amount");
}

void compare_with_stored(const Project& project, const Assignment& assignment, const Decimal& cost,
                         Diagnostics& warnings) {
  static const Decimal cent = Decimal::scaled(1, 2);
  if (!assignment.stored_cost || (*assignment.stored_cost - cost).abs() <= cent) return;
  warnings.warn("stale_assignment_cost", "a stored cost is not the work times the rate; the computed one counts",
                project.resources[assignment.resource].name + " on " + project.tasks[assignment.task].label() +
                    " stores " + assignment.stored_cost->fixed() + " but comes to " + cost.fixed());
}

/// The one rate an hour that a resource's rates come to, if neither date, condition nor overtime has a say.
std::optional<Decimal> flat_hourly_rate(const Resource& resource) {
  std::optional<Decimal> sum;
  for (const Rate& rate : resource.rates) {
    if (rate.kind == RateKind::overtime) continue;  // for assignments with overtime, which are priced one by one
    if (rate.kind != RateKind::standard || rate.from || rate.until || !rate.condition.empty() ||
        !rate.impact_unit.empty()) {
      return std::nullopt;
    }
    sum = sum.value_or(Decimal()) + rate.amount;
  }
  return sum;
}

/// The work of a resource that is priced in one go.
struct FlatWork {
  std::optional<Decimal> rate;
  std::int64_t seconds = 0;
};

}  // namespace

TaskCosts price_tasks(const Project& project, const Schedule& schedule, const CostOptions& options) {
  TaskCosts costs{.priced = !project.expenses.empty()};
  costs.of_assignment.resize(project.assignments.size());
  RatePicker picker(project, schedule, options);
  Diagnostics unpriced;
  for (Index place = 0; place < count_of(project.assignments); ++place) {
    const Assignment& assignment = project.assignments[place];
    if (project.tasks[assignment.task].external) continue;
    const std::vector<RateUse>& uses = picker.planned(assignment);
    if (uses.empty()) {
      unpriced.warn("unpriced_resource", "an assigned resource has no rate",
                    project.resources[assignment.resource].name);
    }
    for (const RateUse& use : uses) {
      if (!use.is_money()) {
        costs.impacts[use.rate->impact_unit] += use.amount();
        continue;
      }
      costs.priced = true;
      const Charge charge = charge_of(project, place, use);
      costs.of_assignment[place] += charge.amount;
      if (!charge.amount.is_zero()) costs.charges.push_back(charge);
    }
    compare_with_stored(project, assignment, costs.of_assignment[place], picker.warnings);
  }
  for (Index place = 0; place < count_of(project.expenses); ++place) {
    const Expense& expense = project.expenses[place];
    if (project.tasks[expense.task].external || expense.amount.is_zero()) continue;
    accrue(costs.charges.emplace_back(Charge{.task = expense.task, .expense = place, .amount = expense.amount}),
           expense.accrual);
  }
  for (const Charge& charge : costs.charges) costs.total += charge.amount;
  check_size(costs.total);
  costs.of_task = rolled_up(project, own_amounts(project, costs.charges));
  costs.warnings = std::move(picker.warnings);
  if (costs.priced) costs.warnings.add(unpriced);
  return costs;
}

TaskCosts total_of_tasks(const Project& project, const Schedule& schedule, const CostOptions& options) {
  TaskCosts costs{.priced = !project.expenses.empty()};
  RatePicker picker(project, schedule, options);
  Decimal by_the_second;  // divided once, at the end
  std::vector<FlatWork> flat;
  flat.reserve(project.resources.size());
  for (const Resource& resource : project.resources) flat.push_back({flat_hourly_rate(resource)});
  for (const Assignment& assignment : project.assignments) {
    FlatWork& pool = flat[assignment.resource];
    if (pool.rate && assignment.rates.empty() && assignment.overtime.is_zero() && !assignment.operating &&
        !project.tasks[assignment.task].external) {
      const auto seconds = picker.exact_work_of(assignment);
      if (std::int64_t sum = 0; seconds && !__builtin_add_overflow(pool.seconds, *seconds, &sum)) {
        pool.seconds = sum;
        costs.priced = true;
        continue;
      }
    }
    for (const RateUse& use : picker.planned(assignment)) {
      if (!use.is_money()) continue;
      costs.priced = true;
      (use.is_hourly() ? by_the_second : costs.total) += use.rate->amount * use.usage;
    }
  }
  for (const FlatWork& pool : flat) {
    if (pool.rate) by_the_second += *pool.rate * Decimal(pool.seconds);
  }
  costs.total += by_the_second / Decimal(seconds_per_hour);
  for (const Expense& expense : project.expenses) {
    if (!project.tasks[expense.task].external) costs.total += expense.amount;
  }
  check_size(costs.total);
  return costs;
}

std::vector<Decimal> own_amounts(const Project& project, const std::vector<Charge>& charges) {
  std::vector<Decimal> amounts(project.tasks.size());
  for (const Charge& charge : charges) amounts[charge.task] += charge.amount;
  return amounts;
}

std::vector<Decimal> rolled_up(const Project& project, std::vector<Decimal> own) {
  const Outline outline(project.tasks);
  const auto order = outline.order();
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    if (const Index parent = project.tasks[*task].parent; parent != none) own[parent] += own[*task];
  }
  return own;
}

}  // namespace ifcplan::cost
