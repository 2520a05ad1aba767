#pragma once

#include <memory>
#include <vector>

#include "analysis/tables/result.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// The task of each row of the `tasks` table: display order, without external tasks.
using TaskRows = std::shared_ptr<const std::vector<Index>>;
TaskRows task_rows(const Project& project);

/// What every command on one project starts from: the finish as a headline, the schedule's warnings, and the tables
/// `project`, `tasks`, `links`, `resource_links` and `longest_path`. The project and the schedule must outlive it.
Result schedule_result(const Project& project, const Schedule& schedule);

/// Adds to `tasks` how long each waits and for what. The result of a levelled plan has these columns from the start.
void add_levelling_columns(Result& result, const Project& project, const Schedule& schedule);

/// Adds a column to the `tasks` table. `value` takes a task's index.
template <class Value>
void add_task_column(Result& result, const TaskRows& rows, std::string name, std::string title, ColumnType type,
                     Value value, Audience audience = Audience::sheets) {
  result.find("tasks")->add(
      std::move(name), std::move(title), type,
      [rows, value = std::move(value)](std::size_t row) { return value((*rows)[row]); }, audience);
}

}  // namespace ifcplan
