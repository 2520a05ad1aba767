#include "analysis/tables/gantt_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/phrases.hpp"
#include "analysis/tables/columns.hpp"
#include "analysis/tables/progress_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "calendar/time_text.hpp"
#include "model/names.hpp"

namespace ifcplan {
namespace {

using namespace columns;

/// The chart can be scrolled a little past the project's ends.
constexpr int margin_days = 62;

struct Detail {
  double day_hours = 0;
  double done = 0;
  std::optional<Instant> slack_end, resume, baseline_start, baseline_finish;
};

Table details_table(const Project& project, const Schedule& schedule, const Baseline* baseline,
                    const std::vector<Index>& rows) {
  const std::vector<const BaselineTask*> planned = baseline_by_task(project, baseline);
  const std::vector<double> done = shares_done(project, schedule).tasks;
  std::vector<Detail> details(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const Index task = rows[row];
    const TaskDates& dates = schedule.tasks[task];
    Detail& detail = details[row];
    detail.day_hours = day_length(project, *schedule.calendars, task).hours();
    detail.done = done[task];
    if (!dates.dated) continue;
    if (project.tasks[task].is_activity() && dates.shown_float > WorkTime{}) {
      detail.slack_end = schedule.is_levelled ? schedule.calendars->of_task(task).add(dates.finish, *dates.shown_float)
                                              : dates.late_finish;
    }
    if (dates.status == Status::in_progress) detail.resume = dates.resume;
    if (planned[task] != nullptr) {
      detail.baseline_start = planned[task]->start;
      detail.baseline_finish = planned[task]->finish;
    }
  }
  return Rows(std::move(details), "task_details", "Task details")
      .add("day_hours", "Hours in a day", number, &Detail::day_hours, programs)
      .add("done", "Done", ratio, &Detail::done, programs)
      .add("float_end", "End of float", ColumnType::time, &Detail::slack_end, programs)
      .add("resume", "Remaining work starts", ColumnType::time, &Detail::resume, programs)
      .add("baseline_start", "Baseline start", ColumnType::time, &Detail::baseline_start, programs)
      .add("baseline_finish", "Baseline finish", ColumnType::time, &Detail::baseline_finish, programs)
      .table;
}

std::string lag_text(const Project& project, const Calendars& calendars, const Link& link) {
  const double size = link.ratio.value_or(link.lag.hours());
  return size == 0 ? "" : (size < 0 ? " -" : " +") + lag_size_text(project, calendars, link);
}

Table links_table(const Project& project, const Schedule& schedule, const std::vector<Index>& row_of) {
  struct Line {
    Index from, to;
    std::string_view type;
    std::string lag;
    bool driving;
    bool is_for_resource = false;
  };
  std::vector<Line> lines;
  for (Index index = 0; index < project.links.size(); ++index) {
    const Link& link = project.links[index];
    if (row_of[link.predecessor] == none || row_of[link.successor] == none) continue;
    const TaskDates& dates = schedule.tasks[link.successor];
    const bool waits_longer =
        dates.delay_driver.cause == Cause::resource_link || dates.delay_driver.cause == Cause::levelled_start;
    lines.push_back({row_of[link.predecessor], row_of[link.successor], name_of(link.type),
                     lag_text(project, *schedule.calendars, link),
                     dates.driver.cause == Cause::link && dates.driver.index == index && !waits_longer});
  }
  // The others would bury the chart. These close the gaps in the red path.
  for (const ResourceWait& wait : schedule.resource_links) {
    if (!wait.is_driving || row_of[wait.predecessor] == none || row_of[wait.successor] == none) continue;
    const Driver& driver = schedule.tasks[wait.successor].driver;
    const bool repeats_link = wait.length.is_zero() && driver.cause == Cause::link &&
                              project.links[driver.index].predecessor == wait.predecessor;
    if (repeats_link) continue;
    lines.push_back({row_of[wait.predecessor], row_of[wait.successor], "FS",
                     " for " + project.resources[wait.resource].label(), true, true});
  }
  return Rows(std::move(lines), "task_links", "Task links")
      .add("from", "From", integer, &Line::from, programs)
      .add("to", "To", integer, &Line::to, programs)
      .add("type", "Type", text, &Line::type, programs)
      .add("lag", "Lag", text, &Line::lag, programs)
      .add("driving", "Driving", flag, &Line::driving, programs)
      .add("for_resource", "For a resource", flag, &Line::is_for_resource, programs)
      .table;
}

Table resources_table(const Project& project, const Schedule& schedule, const std::vector<Index>& row_of) {
  struct Use {
    Index task;
    std::string_view resource;
    std::string amount;
  };
  std::vector<Use> uses;
  for (const Assignment& assignment : project.assignments) {
    if (row_of[assignment.task] == none) continue;
    const Resource& resource = project.resources[assignment.resource];
    std::string amount =
        resource.is_consumed() ? "" : fmt::format("× {}", Decimal::from_double(assignment.units).rounded().text());
    if (!assignment.pieces.empty()) {
      const WorkTime day = day_length(project, *schedule.calendars, assignment.task);
      for (const WorkPiece& piece : assignment.pieces) {
        amount += fmt::format(", for {} after {}", to_readable(piece.length, day), to_readable(piece.offset, day));
      }
    }
    if (assignment.quantity) amount = fmt::format("{} {}", assignment.quantity->rounded().text(), resource.unit);
    uses.push_back({row_of[assignment.task], resource.name.empty() ? resource.id : resource.name, std::move(amount)});
  }
  return Rows(std::move(uses), "task_resources", "Task resources")
      .add("task", "Task", integer, &Use::task, programs)
      .add("resource", "Resource", text, &Use::resource, programs)
      .add("amount", "Amount", text, &Use::amount, programs)
      .table;
}

/// A file's default calendar is often one that no task works on.
const WorkCalendar& most_used_calendar(const Project& project, const Schedule& schedule) {
  std::vector<std::size_t> uses(project.calendars.size());
  for (const Task& task : project.tasks) {
    if (task.is_activity() && !task.elapsed) ++uses[project.calendar_of(task)];
  }
  return schedule.calendars->at(static_cast<Index>(std::ranges::max_element(uses) - uses.begin()));
}

Table days_off_table(const Project& project, const Schedule& schedule) {
  struct Break {
    Date first, after;
  };
  const WorkCalendar& calendar = most_used_calendar(project, schedule);
  const Date last = std::min(schedule.finish.date() + margin_days, last_date - 1);
  std::vector<Break> breaks;
  for (Date day = std::max(schedule.start.date() - margin_days, first_date + 1); day < last; day = day + 1) {
    if (!calendar.work_on(day).is_zero()) continue;
    if (breaks.empty() || breaks.back().after != day) breaks.push_back({day, day});
    breaks.back().after = day + 1;
  }
  return Rows(std::move(breaks), "days_off", "Days off")
      .add("first", "First", date, &Break::first, programs)
      .add("after", "Back at work", date, &Break::after, programs)
      .table;
}

}  // namespace

void add_gantt_tables(Result& result, const Project& project, const Schedule& schedule, const Baseline* baseline) {
  const Table* tasks = result.find("tasks");
  if (tasks == nullptr || tasks->rows == 0) return;
  const TaskRows rows = task_rows(project);
  std::vector<Index> row_of(project.tasks.size(), none);
  for (Index row = 0; row < rows->size(); ++row) row_of[(*rows)[row]] = row;
  result.tables.push_back(details_table(project, schedule, baseline, *rows));
  result.tables.push_back(links_table(project, schedule, row_of));
  result.tables.push_back(resources_table(project, schedule, row_of));
  result.tables.push_back(days_off_table(project, schedule));
}

}  // namespace ifcplan
