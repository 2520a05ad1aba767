#include <algorithm>
#include <map>

#include "io/ifc/cost/value_writer.hpp"
#include "io/ifc/create/amendment.hpp"

// An expense is a cost item that controls its task. They stand in a cost schedule of their own, apart from any bill.
namespace ifcplan::ifc::create {
namespace {

Id add_expense_schedule(Amendment& amendment) {
  const std::string head = amendment.head("", "Expenses");
  const Id schedule =
      amendment.patch.add("IFCCOSTSCHEDULE", {head, step::quote(own::expense_schedule), "$,.USERDEFINED.,$,$,$"});
  amendment.declare(schedule);
  return schedule;
}

Id add_expense(Amendment& amendment, const Expense& expense) {
  step::Patch& patch = amendment.patch;
  const std::string name = amendment.label(expense.name);
  const std::string amount = money_literal(expense.amount);
  const std::string type = step::quote(expense_set().name);
  const Id value = patch.add("IFCCOSTVALUE", {name, "$", amount, "$,$,$", amendment.label(expense.category), "$,$,$"});
  const Id item =
      patch.add("IFCCOSTITEM", {amendment.head("", expense.name), type, "$,.USERDEFINED.", step::refs({value}), "$"});
  amendment.ties.tie(Rel::control, item, amendment.tasks.records[expense.task]);
  amendment.put_changes(item, expense_set(), Expense{}, expense);
  return item;
}

}  // namespace

void amend_expenses(Amendment& amendment) {
  std::multimap<Index, Index> unclaimed;  // the file's expenses, by the project's task
  for (Index i = 0; i < amendment.old.expenses.size(); ++i)
    unclaimed.emplace(amendment.tasks.now[amendment.old.expenses[i].task], i);

  Id schedule = amendment.source.expense_schedule;
  for (const Expense& expense : amendment.project.expenses) {
    const auto [first, last] = unclaimed.equal_range(expense.task);
    const auto found = std::find_if(first, last, [&](const auto& entry) {
      Expense before = amendment.old.expenses[entry.second];
      before.task = expense.task;
      return before == expense;
    });
    if (found != last) {
      unclaimed.erase(found);
    } else if (amendment.is_2x3) {
      amendment.leave_out("an expense", expense.name);
    } else if (amendment.tasks.records[expense.task] != 0) {
      if (schedule == 0) schedule = add_expense_schedule(amendment);
      amendment.ties.tie(Rel::control, schedule, add_expense(amendment, expense));
    }
  }
  for (const auto& [task, i] : unclaimed) amendment.ties.remove(amendment.source.expenses[i]);
}

}  // namespace ifcplan::ifc::create
