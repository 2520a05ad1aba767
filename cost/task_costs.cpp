#include "cost/task_costs.hpp"

#include <algorithm>
#include <utility>

#include "cost/formulas.hpp"
#include "cost/units.hpp"
#include "model/error.hpp"
#include "model/outline.hpp"

namespace ifcplan::cost {
namespace {

void accrue(Charge& charge, Accrual accrual) {
  if (accrual == Accrual::at_start) charge.from = charge.to = WorkTime{};
  if (accrual == Accrual::at_finish) charge.from = charge.to = charge.length;
}

Charge charge_of(const Project& project, Index place, const RateUse& use) {
  const Assignment& assignment = project.assignments[place];
  Charge charge{.task = assignment.task,
                .assignment = place,
                .amount = use.amount(),
                .from = use.from,
                .to = use.to,
                .length = use.length,
                .by_duration = use.is_hourly() && !assignment.fixed_work};
  const Accrual accrual = project.resources[assignment.resource].accrual;
  const bool is_lump_sum = project.resources[assignment.resource].kind == ResourceKind::subcontract ||
                           project.resources[assignment.resource].is_consumed();
  // Bringing in a crane is paid when it comes; a subcontract's lump sum as the work is done.
  const bool on_arrival = use.rate->kind == RateKind::per_use && accrual == Accrual::spread && !is_lump_sum;
  accrue(charge, on_arrival ? Accrual::at_start : accrual);
  return charge;
}

void check_size(const Decimal& total) {
  if (total.abs() > largest_amount()) throw InputError("the tasks' cost is too large to be an amount");
}

void compare_with_stored(const Project& project, const Assignment& assignment, const Decimal& cost,
                         Diagnostics& warnings) {
  if (!assignment.stored_cost || (*assignment.stored_cost - cost).abs() <= Decimal::scaled(1, 2)) return;
  warnings.warn("stale_assignment_cost", "a stored cost is not the work times the rate; the computed one counts",
                project.resources[assignment.resource].name + " on " + project.tasks[assignment.task].label() +
                    " stores " + assignment.stored_cost->fixed() + " but comes to " + cost.fixed());
}

}  // namespace

std::string RatePicker::label(const Assignment& assignment) const {
  return project_.resources[assignment.resource].name + " on " + project_.tasks[assignment.task].label();
}

Decimal RatePicker::work_of(const Assignment& assignment) const {
  if (assignment.work) return Decimal(assignment.work->seconds);
  const Decimal duration(schedule_.tasks[assignment.task].duration.seconds);
  return assignment.units == 1 ? duration : duration * Decimal::from_double(assignment.units);
}

void RatePicker::gather(const Assignment& assignment) {
  rates_.clear();
  uses_.clear();
  dated_ = false;
  const auto take = [&](const Rate& rate) {
    const auto is_asked = [&](const std::string& asked) { return folded(asked) == folded(rate.condition); };
    if (!rate.condition.empty() && std::ranges::none_of(options_.conditions, is_asked)) {
      warnings.warn("conditional_rate", "a rate with a condition is left out",
                    label(assignment) + " needs --condition \"" + rate.condition + "\"");
      return;
    }
    rates_.push_back(&rate);
    dated_ = dated_ || rate.from;
  };
  for (const Rate& rate : assignment.rates) take(rate);
  const auto own = static_cast<std::ptrdiff_t>(rates_.size());
  for (const Rate& rate : project_.resources[assignment.resource].rates) {
    const auto replaces = [&](const Rate* other) { return other->is_version_of(rate); };
    if (std::none_of(rates_.begin(), rates_.begin() + own, replaces)) take(rate);
  }
}

std::vector<const Rate*> RatePicker::rates_at(Instant time) const {
  // Higher is better: in force, then lapsed, then the first of those to come.
  const auto rank = [&](const Rate& one) {
    const Instant from = one.from.value_or(long_ago);
    if (from > time) return std::pair(0, -from.seconds);
    return std::pair(one.until && *one.until <= time ? 1 : 2, from.seconds);
  };
  std::vector<const Rate*> chosen;
  for (const Rate* rate : rates_) {
    const auto is_version = [&](const Rate* other) { return other->is_version_of(*rate); };
    const auto rival = std::ranges::find_if(chosen, is_version);
    if (rival != chosen.end() && rank(**rival) > rank(*rate)) continue;
    if (rival != chosen.end() && rank(**rival) < rank(*rate)) std::erase_if(chosen, is_version);
    chosen.push_back(rate);
  }
  return chosen;
}

void RatePicker::apply_part(const Assignment& assignment, const Effort& effort, const RateUse& part, Span dates) {
  const auto is_overtime_rate = [](const Rate* rate) {
    return rate->kind == RateKind::overtime && rate->impact_unit.empty();
  };
  const bool pays_overtime = !effort.overtime.is_zero() && std::ranges::any_of(rates_, is_overtime_rate);
  const std::vector<const Rate*> in_force = dated_ ? rates_at(dates.start) : std::vector<const Rate*>{};
  for (const Rate* rate : dated_ ? in_force : std::as_const(rates_)) {
    RateUse use = part;
    use.rate = rate;
    if (effort.hours_only && !use.is_hourly()) continue;
    if (rate->kind == RateKind::standard) {
      use.usage = pays_overtime && use.is_money() ? effort.work - effort.overtime : effort.work;
      if (assignment.operating && !effort.hours_only && folded(rate->name) == "operation") {
        use.usage = Decimal(assignment.operating->seconds);
      }
    } else if (rate->kind == RateKind::overtime) {
      if (!pays_overtime) continue;
      use.usage = effort.overtime;
      use.overtime = true;
    } else if (rate->kind == RateKind::per_use) {
      if (!part.from.is_zero()) continue;
      use.usage = Decimal(1);
      use.to = use.length;
    } else if (assignment.quantity) {
      use.usage = *assignment.quantity;
    } else {
      warnings.warn("no_quantity", "a resource has a unit rate but no quantity, so it costs nothing",
                    label(assignment));
    }
    if (use.to - use.from != use.length) {
      use.usage = use.usage * Decimal((use.to - use.from).seconds) / Decimal(use.length.seconds);
    }
    if (rate->until && *rate->until < dates.finish) {
      warnings.warn("lapsed_rate", "a rate that has lapsed with no successor still applies", label(assignment));
    }
    if (rate->from && *rate->from > dates.start) {
      warnings.warn("future_rate", "work before a resource's first rate is charged at that rate", label(assignment));
    }
    uses_.push_back(use);
  }
}

void RatePicker::apply(const Assignment& assignment, Span dates, const Effort& effort) {
  const WorkCalendar& calendar = schedule_.calendars->of_task(assignment.task);
  const WorkTime length = dated_ ? calendar.work_between(dates.start, dates.finish) : WorkTime{};
  if (length.seconds <= 0) {
    apply_part(assignment, effort, {.to = WorkTime{1}, .length = WorkTime{1}}, dates);
    return;
  }
  std::vector<Instant> cuts{dates.start, dates.finish};
  for (const Rate* rate : rates_) {
    for (const auto& cut : {rate->from, rate->until}) {
      if (cut && *cut > dates.start && *cut < dates.finish) cuts.push_back(*cut);
    }
  }
  std::ranges::sort(cuts);
  for (std::size_t cut = 1; cut < cuts.size(); ++cut) {
    const RateUse part{.from = calendar.work_between(dates.start, cuts[cut - 1]),
                       .to = calendar.work_between(dates.start, cuts[cut]),
                       .length = length};
    if (part.from != part.to) apply_part(assignment, effort, part, {cuts[cut - 1], cuts[cut]});
  }
}

const std::vector<RateUse>& RatePicker::planned(const Assignment& assignment) {
  gather(assignment);
  if (rates_.empty() || project_.tasks[assignment.task].external) return uses_;
  Effort effort{.work = work_of(assignment)};
  if (!assignment.overtime.is_zero()) effort.overtime = std::min(Decimal(assignment.overtime.seconds), effort.work);
  apply(assignment, dates_of(schedule_, assignment.task), effort);
  return uses_;
}

std::optional<Decimal> RatePicker::actual_by_work(const Assignment& assignment) {
  if (!assignment.actual_work) return std::nullopt;
  gather(assignment);
  Span dates = dates_of(schedule_, assignment.task);
  if (project_.data_date) dates.finish = std::max(dates.start, std::min(dates.finish, *project_.data_date));
  apply(assignment, dates, {.work = Decimal(assignment.actual_work->seconds), .hours_only = true});
  std::optional<Decimal> cost;
  for (const RateUse& use : uses_) {
    if (use.is_money()) cost = cost.value_or(Decimal()) + use.amount();
  }
  return cost;
}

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
  for (const Assignment& assignment : project.assignments) {
    for (const RateUse& use : picker.planned(assignment)) {
      if (!use.is_money()) continue;
      costs.priced = true;
      (use.is_hourly() ? by_the_second : costs.total) += use.rate->amount * use.usage;
    }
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
