#pragma once

#include "analysis/tables/result.hpp"
#include "io/project_file.hpp"

namespace ifcplan::sheet {

/// A .csv or .xlsx task list as a project.
ProjectFile read_task_list(const InputFile& input, const ReadOptions& options);

/// Adds to the `tasks` table all that read_task_list needs to give the same dates. Columns that would be empty are
/// left out. The project and the schedule must outlive the table.
void add_input_columns(Table& tasks, const Project& project, const Schedule& schedule);

}  // namespace ifcplan::sheet
