#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/diff/steps.hpp"
#include "analysis/phrases.hpp"
#include "calendar/time_text.hpp"

namespace ifcplan::diff {
namespace {

std::string capacity_text(const Resource& resource) {
  std::vector<std::string> steps;
  for (const CapacityStep& step : resource.capacity) {
    steps.push_back(
        fmt::format("{:g}{}", step.units, step.from == long_ago ? "" : " as of " + to_iso(step.from.date())));
  }
  return steps.empty() ? "unlimited" : listed(steps);
}

/// Without the rates' names, which differ between formats.
std::string rates_text(std::vector<Rate> rates) {
  std::erase_if(rates, [](const Rate& rate) { return rate.amount.is_zero() && !rate.from; });
  std::ranges::stable_sort(rates, {}, [](const Rate& rate) { return std::pair(rate.kind, rate.from); });
  std::vector<std::string> texts;
  for (const Rate& rate : rates) {
    constexpr std::array per{"an hour", "an hour of overtime", "a unit", "a use"};
    texts.push_back(fmt::format("{}{} {}{}", rate.amount.text(), rate.impact_unit.empty() ? "" : " " + rate.impact_unit,
                                per.at(static_cast<std::size_t>(rate.kind)),
                                rate.from ? " as of " + to_iso(rate.from->date()) : ""));
  }
  return texts.empty() ? "none" : listed(texts);
}

WorkTime work_of(const Project& project, const Assignment& assignment) {
  return assignment.work_within(project.tasks[assignment.task].duration);
}

std::string hours_text(WorkTime work) { return fmt::format("{:.6g}h", work.hours()); }
std::string units_text(const Assignment& assignment) { return fmt::format("{:.6g}", assignment.units); }
std::string pieces_text(const Assignment& assignment) {
  std::vector<std::string> texts;
  for (const WorkPiece& piece : assignment.pieces) {
    texts.push_back(fmt::format("{} after {}", hours_text(piece.length), hours_text(piece.offset)));
  }
  return texts.empty() ? "the whole task" : listed(texts);
}
std::string quantity_text(const Assignment& assignment) {
  return assignment.quantity ? assignment.quantity->rounded(6).text() : "none";
}

void note_change(std::vector<std::string>& facts, std::string_view what, const std::string& old,
                 const std::string& now) {
  if (old != now) facts.push_back(from_to(what, old, now));
}

/// All but overtime.
std::vector<std::string> assignment_changes(const Project& old, const Project& now, Index at) {
  const Assignment& before = old.assignments[at];
  const Assignment& after = now.assignments[at];
  std::vector<std::string> facts;
  if (!now.resources[after.resource].is_consumed()) {
    note_change(facts, "units", units_text(before), units_text(after));
    note_change(facts, "booked time", pieces_text(before), pieces_text(after));
    note_change(facts, "work", hours_text(work_of(old, before)), hours_text(work_of(now, after)));
    const auto operating = [](const Assignment& one) { return one.operating ? hours_text(*one.operating) : "none"; };
    note_change(facts, "operating time", operating(before), operating(after));
  }
  note_change(facts, "quantity", quantity_text(before), quantity_text(after));
  note_change(facts, "rate", rates_text(before.rates), rates_text(after.rates));
  return facts;
}

}  // namespace

/// Whether all that changed in an assignment is what a new duration of its task brings along.
bool StepFinder::follows_duration(Index assignment) const {
  const Assignment& before = old_.assignments[assignment];
  const Assignment& after = now_.assignments[assignment];
  if (before.task != after.task || !now_.tasks[after.task].is_activity() || !old_.tasks[after.task].is_activity())
    return false;
  return old_.tasks[after.task].duration != now_.tasks[after.task].duration &&
         units_text(before) == units_text(after) && before.quantity == after.quantity && before.rates == after.rates &&
         before.calendar == after.calendar;
}

void StepFinder::take_costs(Project& state, Index task) const {
  for (const Index at : assignments_of_[task]) state.assignments[at] = now_.assignments[at];
  take_expenses(state, task);
}

void StepFinder::take_expenses(Project& state, Index task) const {
  std::erase_if(state.expenses, [&](const Expense& expense) { return expense.task == task; });
  std::ranges::copy_if(now_.expenses, std::back_inserter(state.expenses),
                       [&](const Expense& expense) { return expense.task == task; });
}

void StepFinder::find_resources() {
  for (Index at = 0; at + 1 < now_.resources.size(); ++at) {
    const Resource& before = old_.resources[at];
    const Resource& after = now_.resources[at];
    const auto about = [&](std::string_view kind, const std::string& text) {
      return Revision{kind, after.key, after.id, after.name + ": " + text};
    };
    const auto calendar = [](const Project& project, const Resource& one) {
      return one.calendar == none ? "none" : project.calendars[one.calendar].rules.name;
    };
    if (aligned_.old_resources[at] == none) add(about("resource_added", "new resource"));
    if (at >= aligned_.new_resource_count) add(about("resource_removed", "resource removed"));
    if (capacity_text(before) != capacity_text(after))
      add(about("capacity", from_to("capacity", capacity_text(before), capacity_text(after))));
    if (!same_hours(before.calendar, after.calendar)) {
      add(about("calendar", from_to("calendar", calendar(old_, before), calendar(now_, after))),
          [this, at](Project& state) { state.resources[at].calendar = now_.resources[at].calendar; });
    }
    if (rates_text(before.rates) != rates_text(after.rates)) {
      add(about("rate", from_to("rate", rates_text(before.rates), rates_text(after.rates))),
          [this, at](Project& state) { state.resources[at].rates = now_.resources[at].rates; });
    }
  }
}

void StepFinder::find_assignments() {
  std::vector<Index> overtime;
  WorkTime more_overtime;
  for (const Index task : common_) {
    for (const Index at : assignments_of_[task]) {
      if (follows_duration(at)) continue;
      const Assignment& before = old_.assignments[at];
      const Assignment& after = now_.assignments[at];
      const Resource& resource = now_.resources[(after.task == task ? after : before).resource];
      std::vector<std::string> facts;
      if (before.task == after.task) facts = assignment_changes(old_, now_, at);
      if (before.task == after.task && !same_hours(before.calendar, after.calendar))
        facts.emplace_back("has another calendar");
      if (before.task != task)
        facts = {"added, " +
                 (resource.is_consumed() ? "quantity " + quantity_text(after) : "units " + units_text(after))};
      if (after.task != task) facts = {"removed"};
      if (!facts.empty()) {
        add(row("assignment", task, resource.name + " " + listed(facts)),
            [this, at](Project& state) { state.assignments[at] = now_.assignments[at]; });
      } else if (before.overtime != after.overtime) {
        overtime.push_back(at);
        more_overtime += after.overtime - before.overtime;
      }
    }
  }
  if (overtime.empty()) return;
  add({"overtime",
       {},
       {},
       fmt::format("Overtime: {:+.6g}h in {}", more_overtime.hours(), counted(overtime.size(), "assignment"))},
      [this, overtime](Project& state) {
        for (const Index at : overtime) state.assignments[at] = now_.assignments[at];
      });
}

void StepFinder::find_expenses() {
  const auto totals = [](const Project& project) {
    std::vector<Decimal> sums(project.expenses.empty() ? 0 : project.tasks.size());
    for (const Expense& expense : project.expenses) sums[expense.task] += expense.amount;
    return sums;
  };
  const std::vector<Decimal> before = totals(old_);
  const std::vector<Decimal> after = totals(now_);
  for (const Index task : common_) {
    const Decimal old = before.empty() ? Decimal{} : before[task];
    const Decimal now = after.empty() ? Decimal{} : after[task];
    if (old == now) continue;
    add(row("expense", task, from_to("expenses", old.fixed(), now.fixed())),
        [this, task](Project& state) { take_expenses(state, task); });
    steps_.back().is_only_money = true;
  }
}

}  // namespace ifcplan::diff
