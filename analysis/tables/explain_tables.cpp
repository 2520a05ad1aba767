#include "analysis/tables/explain_tables.hpp"

#include "analysis/explain/explainer.hpp"
#include "analysis/tables/columns.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "calendar/time_text.hpp"

namespace ifcplan {

void add_explanation(Result& result, const Project& project, const Schedule& schedule, Index task) {
  using namespace columns;
  const Explainer explainer(project, schedule);
  const TaskDates& dates = schedule.tasks[task];
  const std::string float_reason = explainer.full_float_reason(task);
  std::vector<Reason> chain = explainer.chain(task);
  result.title = project.tasks[task].label();
  result.headlines.clear();
  if (dates.dated) result.headlines = {{"Start", to_readable(dates.start)}, {"Finish", to_readable(dates.finish)}};
  result.headlines.push_back({"Float", float_reason});
  if (chain.size() > 1) result.headlines.push_back({"First cause", chain.back().text});

  const auto date_of = [&](Instant TaskDates::* end) {
    return [&schedule, end](const Reason& row) {
      return schedule.tasks[row.task].dated ? Cell{schedule.tasks[row.task].*end} : Cell{};
    };
  };
  result.tables.push_back(
      Rows(std::move(chain), "chain", "Why, from the task back to the first cause", "chain")
          .add(
              "key", "Key", text, [&](const Reason& row) { return project.tasks[row.task].key; }, programs)
          .add(
              "id", "ID", text, [&](const Reason& row) { return project.tasks[row.task].id; }, sheets)
          .add(
              "name", "Name", text, [&](const Reason& row) { return project.tasks[row.task].name; }, sheets)
          .add("start", "Start", ColumnType::time, date_of(&TaskDates::start), sheets)
          .add("finish", "Finish", ColumnType::time, date_of(&TaskDates::finish), sheets)
          .add("cause", "Cause", text, &Reason::cause)
          .add("text", "Reason", text, &Reason::text)
          .table);
  Table limit{"float", "Float", 1, "float", true};
  limit.add("text", "Reason", text, [reason = float_reason](std::size_t) { return reason; });
  result.tables.push_back(std::move(limit));
  result.main_table = "chain";
  result.terminal_tables = {"chain"};
}

void add_reason_columns(Result& result, const Project& project, const Schedule& schedule) {
  const auto explainer = std::make_shared<const Explainer>(project, schedule);
  const TaskRows rows = task_rows(project);
  const auto add = [&](const char* name, const char* title, const auto& value) {
    add_task_column(result, rows, name, title, ColumnType::text, value, Audience::programs);
  };
  add("why_dates", "Why these dates", [explainer](Index task) { return explainer->reason({task}).text; });
  add("why_float", "Why this float", [explainer](Index task) { return explainer->float_reason(task); });
  add("driver", "Driver", [explainer, &project](Index task) {
    const Index before = explainer->reason({task}).before.task;
    return before == none ? std::nullopt : std::optional(project.tasks[before].key);
  });
}

}  // namespace ifcplan
