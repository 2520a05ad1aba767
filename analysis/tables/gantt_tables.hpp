#pragma once

#include "analysis/tables/result.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// Adds to a schedule_result what only the Gantt chart needs: `task_details`, `task_links`, `task_resources` and
/// `days_off`. They name a task by its row in `tasks`. `baseline` may be null; the project and the schedule must
/// outlive the result.
void add_gantt_tables(Result& result, const Project& project, const Schedule& schedule, const Baseline* baseline);

}  // namespace ifcplan
