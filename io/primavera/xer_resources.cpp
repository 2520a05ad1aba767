#include <algorithm>
#include <map>

#include "io/planning/keys.hpp"
#include "io/planning/spent.hpp"
#include "io/planning/writing.hpp"
#include "io/primavera/codes.hpp"
#include "io/primavera/xer_changes.hpp"

namespace ifcplan::primavera {
namespace {

using planning::Keys;
using planning::number_text;

std::string money_cell(const Decimal& amount) { return amount.fixed(4); }

Decimal price_at(const Resource& resource, std::span<const Rate> own, Instant time) {
  return planning::rate_at(resource.rates, own, resource.is_consumed() ? RateKind::per_unit : RateKind::standard, time);
}

Cells rate_cells(const Resource& resource, Instant time) {
  return {{"max_qty_per_hr", number_text(planning::capacity_at(resource, time).value_or(0))},
          {"cost_per_qty", money_cell(price_at(resource, {}, time))}};
}

/// A row for each date on which the limit or the price changes. A new one takes its other prices from the row before.
void patch_rate_rows(Patch& patch, const std::vector<XerRecord>& own_rows, const Resource& old,
                     const Resource& resource) {
  std::map<Instant, const XerRow*> rows;
  for (const auto& record : own_rows) {
    rows.emplace(record.time("start_date").value_or(patch.after.start), &record.row);
  }
  const Instant first = std::min(patch.after.start, patch.outcome.schedule.start);
  for (const auto& step : resource.capacity) {
    if (step.from != long_ago) rows.emplace(step.from, nullptr);
  }
  for (const auto& rate : resource.rates) {
    if (rate.from) rows.emplace(*rate.from, nullptr);
  }
  if (rows.empty() ||
      rate_cells(resource, rows.begin()->first) != rate_cells(resource, std::min(first, rows.begin()->first))) {
    rows.emplace(first, nullptr);
  }
  const XerRow* like = nullptr;
  for (const auto& [time, row] : rows) {
    auto cells = rate_cells(resource, time);
    if (row) {
      patch.editor.set_changes(*row, rate_cells(old, time), cells);
      like = row;
      continue;
    }
    cells.insert(cells.begin(), {{"rsrc_rate_id", patch.editor.new_key("RSRCRATE", "rsrc_rate_id")},
                                 {"rsrc_id", resource.key},
                                 {"start_date", time_cell(time)}});
    patch.editor.append("RSRCRATE", cells, like);
  }
}

void patch_rates(Patch& patch) {
  const Keys before(patch.before.resources);
  std::map<std::string_view, std::vector<XerRecord>> rows;
  for (const auto& record : patch.editor.records("RSRCRATE")) rows[record.text("rsrc_id")].push_back(record);
  for (const auto& resource : patch.after.resources) {
    if (before[resource.key] == none) continue;
    const Resource& old = patch.before.resources[before[resource.key]];
    if (old.capacity == resource.capacity && old.rates == resource.rates) continue;
    if (resource.key.starts_with("role:")) {
      patch.warnings.warn("role_not_written", "a role's limit and price are not written, only its assignments' costs",
                          resource.name);
    } else {
      patch_rate_rows(patch, rows[resource.key], old, resource);
    }
  }
}

/// In hours, or units of a material.
double budget_of(const Project& project, const Assignment& assignment) {
  if (assignment.quantity) return assignment.quantity->to_double();
  return assignment.work_within(project.tasks[assignment.task].duration).hours();
}

double share_left(const Task& task) {
  if (task.progress.status() == Status::complete) return 0;
  return task.duration.is_zero() ? 1 : task.remaining().hours() / task.duration.hours();
}

Cells assignment_cells(const Project& project, const Assignment& assignment, const Decimal& cost) {
  const double budget = budget_of(project, assignment);
  const double left = share_left(project.tasks[assignment.task]);
  const auto& resource = project.resources[assignment.resource];
  return {{"rsrc_id", resource.key.starts_with("role:") ? "" : resource.key},
          {"target_qty", number_text(budget)},
          {"remain_qty", number_text(budget * left)},
          {"target_qty_per_hr", number_text(assignment.units)},
          {"remain_qty_per_hr", number_text(assignment.units)},
          {"cost_per_qty", money_cell(price_at(resource, assignment.rates, project.start))},
          {"target_cost", money_cell(cost)},
          {"remain_cost", money_cell(cost * Decimal::from_double(left))}};
}

void patch_actuals(Patch& patch, const XerRecord& record, const Assignment& old, const Assignment& assignment) {
  const auto& progress = patch.after.tasks[assignment.task].progress;
  const auto& old_progress = patch.before.tasks[old.task].progress;
  if (progress.actual_start != old_progress.actual_start)
    patch.editor.set(record.row, {{"act_start_date", time_cell(progress.actual_start)}});
  if (progress.actual_finish != old_progress.actual_finish)
    patch.editor.set(record.row, {{"act_end_date", time_cell(progress.actual_finish)}});
  if (assignment.actual_work != old.actual_work) {
    const WorkTime overtime = record.length("act_ot_qty").value_or(WorkTime{});
    patch.editor.set(record.row, {{"act_reg_qty", hours_cell(assignment.actual_work.value_or(overtime) - overtime)}});
  }
  if (assignment.actual_costs != old.actual_costs) {
    patch.editor.set(record.row, {{"act_reg_cost", money_cell(planning::spent_on(assignment) -
                                                              record.decimal("act_ot_cost").value_or(Decimal{}))}});
  }
}

void add_assignment(Patch& patch, const Assignment& assignment, const Decimal& cost) {
  Cells cells{{"taskrsrc_id", patch.editor.new_key("TASKRSRC", "taskrsrc_id")},
              {"task_id", patch.keys[assignment.task]},
              {"proj_id", patch.after.key},
              {"cost_qty_link_flag", "Y"},
              {"rate_type", "COST_PER_QTY"}};
  std::ranges::move(assignment_cells(patch.after, assignment, cost), std::back_inserter(cells));
  patch.editor.append("TASKRSRC", cells);
}

void patch_assignments(Patch& patch) {
  const Keys before(patch.before.assignments);
  const Keys after(patch.after.assignments);
  const auto costs = planning::planned_costs(patch.outcome).assignments;
  for (const auto& record : patch.editor.records("TASKRSRC")) {
    const auto key = record.text("taskrsrc_id");
    if (before[key] == none) continue;
    if (after[key] == none) {
      patch.editor.remove(record.row);
      continue;
    }
    const auto& old = patch.before.assignments[before[key]];
    const auto& assignment = patch.after.assignments[after[key]];
    const Decimal& cost = costs[after[key]];
    const auto old_cells = assignment_cells(patch.before, old, cost);
    const auto cells = assignment_cells(patch.after, assignment, cost);
    // The stored cost stands until something that it follows from changes.
    if (old_cells != cells || old.overtime != assignment.overtime) {
      patch.editor.set_changes(record.row, assignment_cells(patch.before, old, old.stored_cost.value_or(Decimal{})),
                               cells);
    }
    patch_actuals(patch, record, old, assignment);
  }
  for (Index i = 0; i < count_of(costs); ++i) {
    if (before[patch.after.assignments[i].key] == none) add_assignment(patch, patch.after.assignments[i], costs[i]);
  }
}

Cells expense_cells(const Expense& expense) {
  const Decimal spent = expense.actual.value_or(Decimal{});
  return {{"target_cost", money_cell(expense.amount)},
          {"act_cost", money_cell(spent)},
          {"remain_cost", money_cell(std::max(expense.amount - spent, Decimal{}))}};
}

/// An expense has no key, so it is known by its activity and name, in order.
void patch_expenses(Patch& patch) {
  using Name = std::pair<std::string, std::string>;
  std::multimap<Name, const Expense*> before, after;
  for (const auto& each : patch.before.expenses)
    before.emplace(Name{patch.before.tasks[each.task].key, each.name}, &each);
  for (const auto& each : patch.after.expenses) after.emplace(Name{patch.keys[each.task], each.name}, &each);
  const auto take = [](auto& expenses, const Name& name) {
    const auto found = expenses.lower_bound(name);
    return found == expenses.end() || found->first != name ? nullptr : expenses.extract(found).mapped();
  };
  for (const auto& record : patch.editor.records("PROJCOST")) {
    const Name name{record.text("task_id"), record.prose("cost_name")};
    const Expense* old = take(before, name);
    const Expense* now = take(after, name);
    if (old && now) patch.editor.set_changes(record.row, expense_cells(*old), expense_cells(*now));
    if (old && !now) patch.editor.remove(record.row);
  }
  for (const auto& [name, expense] : after) {
    Cells cells{{"cost_item_id", patch.editor.new_key("PROJCOST", "cost_item_id")},
                {"proj_id", patch.after.key},
                {"task_id", name.first},
                {"cost_name", prose_cell(name.second)},
                {"cost_load_type", std::string(planning::word_for(expense->accrual, accruals))}};
    std::ranges::move(expense_cells(*expense), std::back_inserter(cells));
    patch.editor.append("PROJCOST", cells);
  }
}

}  // namespace

void patch_resources(Patch& patch) {
  patch_rates(patch);
  if (!patch.before.assignments.empty() || !patch.after.assignments.empty()) patch_assignments(patch);
  patch_expenses(patch);
}

}  // namespace ifcplan::primavera
