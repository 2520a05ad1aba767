#include "tests/support/site_updates.hpp"

namespace ifcplan::test {

void run_to_plan(Project& project, const Schedule& plan, Instant data_date) {
  project.data_date = data_date;
  for (Index task = 0; task < project.tasks.size(); ++task) {
    const TaskDates& dates = plan.tasks[task];
    Progress& progress = project.tasks[task].progress;
    if (!project.tasks[task].is_activity() || dates.status == Status::complete) continue;
    if (dates.finish <= data_date) {
      progress = {.actual_start = dates.start, .actual_finish = dates.finish};
    } else if (dates.resume < data_date) {
      progress = {.actual_start = dates.start,
                  .remaining = plan.calendars->of_task(task).work_between(data_date, dates.finish)};
    }
  }
}

}  // namespace ifcplan::test
