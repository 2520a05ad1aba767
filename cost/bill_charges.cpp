#include "cost/bill_charges.hpp"

#include <algorithm>
#include <unordered_map>

namespace ifcplan::cost {

/// Sums by index, in the order in which each was first met.
class BillCharger::Amounts {
 public:
  void add(Index key, const Decimal& amount) {
    if (sums.empty() || sums[last_].first != key) {
      const auto [entry, is_new] = places_.try_emplace(key, sums.size());
      if (is_new) sums.emplace_back(key, Decimal());
      last_ = entry->second;
    }
    sums[last_].second += amount;
  }

  std::vector<std::pair<Index, Decimal>> sums;

 private:
  std::unordered_map<Index, std::size_t> places_;
  std::size_t last_ = 0;
};

BillCharger::BillCharger(const Project& project, const Schedule& schedule, const TaskCosts& tasks)
    : project_(project),
      tasks_(tasks),
      links_(project),
      outline_(project.tasks),
      work_(project.tasks.size()),
      durations_(project.tasks.size()) {
  if (!project.bill) return;
  const auto order = outline_.order();
  for (auto place = order.rbegin(); place != order.rend(); ++place) {
    const Task& task = project.tasks[*place];
    durations_[*place] = schedule.tasks[*place].duration;
    if (!task.is_summary()) {
      const Span dates = dates_of(schedule, *place);
      work_[*place] = schedule.calendars->of_task(*place).work_between(dates.start, dates.finish);
    }
    if (task.parent != none && !task.external && (task.is_activity() || task.is_summary())) {
      work_[task.parent] += work_[*place];
    }
  }
}

void BillCharger::share(const Decimal& amount, std::span<const Index> tasks, std::span<const WorkTime> weights,
                        Amounts& into) {
  if (tasks.size() == 1) {
    into.add(tasks.front(), amount);
    return;
  }
  WorkTime all;
  for (const Index task : tasks) all += weights[task];
  const Decimal each = amount / Decimal(all.is_zero() ? static_cast<std::int64_t>(tasks.size()) : all.seconds);
  for (const Index task : tasks) into.add(task, all.is_zero() ? each : each * Decimal(weights[task].seconds));
}

Spending BillCharger::spend(std::span<const BillPart> parts) const {
  Spending spending;
  Amounts measured;
  Amounts timed;
  Amounts inherited;  // gathered first, since an ancestor's tasks can be many and serve many items
  std::vector<Index> from_tasks;
  for (const BillPart& part : parts) {
    const Index source = links_.source(part.item);
    if (part.kind == PartKind::from_tasks) {
      from_tasks.push_back(part.item);
    } else if (source == none) {
      spending.unscheduled += part.amount;
    } else if (part.kind == PartKind::time_related) {
      share(part.amount, links_.own(source), durations_, timed);
    } else if (source == part.item) {
      share(part.amount, links_.own(source), work_, measured);
    } else {
      inherited.add(source, part.amount);
    }
  }
  for (const auto& [source, amount] : inherited.sums) share(amount, links_.own(source), work_, measured);

  Amounts on_leaves;
  for (const auto& [task, amount] : measured.sums) {
    std::vector<Index> leaves;
    for (const Index below : outline_.descendants(task)) {
      if (project_.tasks[below].is_activity() && !project_.tasks[below].external) leaves.push_back(below);
    }
    if (leaves.empty()) leaves.push_back(task);
    share(amount, leaves, work_, on_leaves);
  }
  for (const auto& [task, amount] : on_leaves.sums) spending.charges.push_back({.task = task, .amount = amount});
  for (const auto& [task, amount] : timed.sums) {
    spending.charges.push_back({.task = task, .amount = amount, .by_duration = true});
  }
  if (!from_tasks.empty()) copy_task_charges(from_tasks, spending.charges);
  return spending;
}

void BillCharger::copy_task_charges(std::span<const Index> items, std::vector<Charge>& charges) const {
  std::vector<std::int64_t> task_claims(project_.tasks.size());
  std::vector<std::int64_t> assignment_claims(project_.assignments.size());
  for (const Index item : items) {
    const CostItem& stated = project_.bill->items[item];
    for (const Index task : links_.outermost(stated.tasks)) ++task_claims[task];
    for (const Index assignment : separate_assignments(project_, stated)) ++assignment_claims[assignment];
  }
  for (const Index task : outline_.order()) {
    if (const Index parent = project_.tasks[task].parent; parent != none) task_claims[task] += task_claims[parent];
  }
  for (Charge charge : tasks_.charges) {
    const auto claims =
        task_claims[charge.task] + (charge.assignment == none ? 0 : assignment_claims[charge.assignment]);
    if (claims == 0) continue;
    charge.amount = charge.amount * Decimal(claims);
    charges.push_back(charge);
  }
}

}  // namespace ifcplan::cost
