#include <algorithm>
#include <unordered_map>

#include "cost/earned_value.hpp"

namespace ifcplan::cost {
namespace {

/// For each task, its place in the baseline.
std::vector<Index> baseline_places(const Project& project, const Baseline& baseline) {
  std::unordered_map<std::string_view, Index> by_key;
  for (Index place = 0; place < count_of(baseline.tasks); ++place) by_key.emplace(baseline.tasks[place].key, place);
  std::vector<Index> places;
  for (const Task& task : project.tasks) {
    const auto found = by_key.find(task.key);
    places.push_back(found == by_key.end() ? none : found->second);
  }
  return places;
}

Schedule on_baseline_dates(const Project& project, const Schedule& schedule, const Baseline& baseline,
                           const std::vector<Index>& places, Diagnostics& warnings) {
  Schedule then = schedule;
  for (Index task = 0; task < count_of(project.tasks); ++task) {
    if (places[task] != none) {
      const BaselineTask& saved = baseline.tasks[places[task]];
      then.tasks[task].start = saved.start;
      then.tasks[task].finish = std::max(saved.start, saved.finish);
      then.tasks[task].duration = saved.duration.is_zero() ? schedule.calendars->of_task(task).work_between(
                                                                 saved.start, then.tasks[task].finish)
                                                           : saved.duration;
    } else if (project.tasks[task].is_activity() && !project.tasks[task].external) {
      warnings.warn("not_in_baseline", "a task is not in the baseline, so it is measured against its present dates",
                    project.tasks[task].label());
    }
  }
  return then;
}

/// Each task's own cost, from costs that include all that is under a task. Empty if the baseline has no costs.
std::vector<std::optional<Decimal>> own_costs(const Project& project,
                                              const std::vector<std::optional<Decimal>>& saved) {
  if (std::ranges::none_of(saved, [](const auto& cost) { return cost.has_value(); })) return {};
  std::vector<std::optional<Decimal>> own(saved.size());
  std::vector<Decimal> below(saved.size());
  const Outline outline(project.tasks);
  for (auto place = outline.order().rbegin(); place != outline.order().rend(); ++place) {
    const Index task = *place;
    // A summary that costs less than its children did not count them.
    if (saved[task]) own[task] = *saved[task] >= below[task] ? *saved[task] - below[task] : Decimal();
    if (saved[task] && !project.tasks[task].is_summary()) own[task] = saved[task];
    const Index parent = project.tasks[task].parent;
    if (parent != none) below[parent] += below[task] + own[task].value_or(Decimal());
  }
  return own;
}

/// Scales each task's charges to its saved cost, so that they keep their timing. What was not saved had no budget.
void fit(const Project& project, std::vector<Charge>& charges, const std::vector<std::optional<Decimal>>& saved) {
  const std::vector<Decimal> priced = own_amounts(project, charges);
  std::erase_if(charges,
                [&](const Charge& charge) { return !saved[charge.task] || priced[charge.task].rounded().is_zero(); });
  for (Charge& charge : charges) {
    charge.amount = charge.amount * saved[charge.task].value_or(Decimal()) / priced[charge.task];
  }
  for (Index task = 0; task < count_of(project.tasks); ++task) {
    const auto& cost = saved[task];
    if (cost && !cost->is_zero() && priced[task].rounded().is_zero())
      charges.push_back({.task = task, .amount = *cost});
  }
}

}  // namespace

Span worked_dates(const Project& project, const Schedule& schedule, Index task) {
  Span dates = dates_of(schedule, task);
  if (project.data_date) {
    dates.finish = std::min(dates.finish, *project.data_date);
    dates.start = std::min(dates.start, dates.finish);
  }
  return dates;
}

Budget budget_of(const Project& project, const Schedule& schedule, const CostOptions& options, CostBasis view,
                 const std::vector<Charge>& current, Diagnostics& warnings) {
  if (!options.baseline && project.baselines.empty()) return {.charges = current};
  const Baseline& baseline = options.baseline ? *options.baseline : project.baselines.front();
  const std::vector<Index> places = baseline_places(project, baseline);
  const Schedule then = on_baseline_dates(project, schedule, baseline, places, warnings);

  const TaskCosts tasks = price_tasks(project, then, options);
  Budget budget{.has_baseline = true, .charges = tasks.charges};
  if (view == CostBasis::items) {
    budget.charges = BillCharger(project, then, tasks).spend(price_bill(project, then, options, tasks).parts).charges;
  }
  std::vector<std::optional<Decimal>> saved(places.size());
  for (Index task = 0; task < count_of(places); ++task) {
    if (places[task] == none) continue;
    if (view == CostBasis::tasks) saved[task] = baseline.tasks[places[task]].cost;
    if (view == CostBasis::items && !options.baseline_bill.empty()) saved[task] = options.baseline_bill[places[task]];
  }
  if (const auto own = own_costs(project, saved); !own.empty()) fit(project, budget.charges, own);
  for (const Charge& charge : budget.charges) {
    budget.outlays.push_back(outlay_of(charge, schedule.calendars->of_task(charge.task), dates_of(then, charge.task)));
  }
  return budget;
}

Actuals actual_costs(const Project& project, const Schedule& schedule, const CostOptions& options,
                     const TaskCosts& tasks, Diagnostics& warnings) {
  Actuals actuals;
  actuals.of_assignment.resize(project.assignments.size());
  actuals.of_task.resize(project.tasks.size());
  const auto spend = [&](Index task, Span dates, const Decimal& amount) {
    actuals.of_task[task] = actuals.of_task[task].value_or(Decimal()) + amount;
    if (!amount.is_zero()) actuals.outlays.push_back({&schedule.calendars->of_task(task), dates, amount});
  };
  RatePicker picker(project, schedule, options);
  for (Index place = 0; place < count_of(project.assignments); ++place) {
    const Assignment& assignment = project.assignments[place];
    const Span worked = worked_dates(project, schedule, assignment.task);
    std::optional<Decimal>& actual = actuals.of_assignment[place];
    for (const DatedAmount& entry : assignment.actual_costs) {
      const bool is_total = assignment.actual_costs.size() == 1;
      actual = actual.value_or(Decimal());
      if (project.data_date && entry.time > *project.data_date && !entry.amount.is_zero()) {
        warnings.warn("actual_after_data_date", "an actual cost after the data date is left out",
                      project.tasks[assignment.task].label());
        continue;
      }
      *actual += entry.amount;
      spend(assignment.task, is_total ? worked : Span{entry.time, entry.time}, entry.amount);
    }
    if (!actual) {
      actual = picker.actual_by_work(assignment);
      if (actual) spend(assignment.task, worked, *actual);
    }
  }
  for (const Expense& expense : project.expenses) {
    if (expense.actual) spend(expense.task, worked_dates(project, schedule, expense.task), *expense.actual);
  }
  for (Index place = 0; place < count_of(project.assignments); ++place) {
    const Assignment& assignment = project.assignments[place];
    if (actuals.of_assignment[place] || !actuals.of_task[assignment.task] || tasks.of_assignment[place].is_zero() ||
        schedule.tasks[assignment.task].status == Status::not_started) {
      continue;
    }
    warnings.warn("partial_actual_cost", "a task's actual cost lacks that of one of its resources",
                  project.resources[assignment.resource].name + " on " + project.tasks[assignment.task].label());
  }
  return actuals;
}

}  // namespace ifcplan::cost
