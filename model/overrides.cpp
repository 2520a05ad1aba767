#include "model/overrides.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "calendar/work_calendar.hpp"
#include "model/error.hpp"
#include "model/levelling.hpp"
#include "model/names.hpp"

namespace ifcplan {
namespace {

void keep_stored_starts(Project& project) {
  for (Task& task : project.tasks) {
    if (!task.is_activity() || !task.stored.start || task.progress.actual_start) continue;
    task.levelling_delay = {};  // the stored start includes these two
    task.levelled_start.reset();
    const Constraint kept{ConstraintKind::start_no_earlier, *task.stored.start};
    if (std::find(task.constraints.begin(), task.constraints.end(), kept) == task.constraints.end()) {
      task.constraints.push_back(kept);
    }
  }
}

void set_capacity(Project& project, const std::string& word, double units) {
  std::vector<std::string_view> known;
  bool found = false;
  for (Resource& resource : project.resources) {
    known.emplace_back(resource.name);
    if (resource.key == word || fits_pattern(word, resource.name) || fits_pattern(word, resource.id)) {
      resource.capacity = {{long_ago, units}};
      found = true;
    }
  }
  if (found) return;
  if (known.empty()) throw UsageError("--capacity: the project has no resources");
  throw UsageError(
      fmt::format("--capacity: there is no resource \"{}\"; the nearest is \"{}\"", word, nearest(word, known)));
}

}  // namespace

void move_start(Project& project, Instant start) {
  std::vector<std::optional<WorkCalendar>> compiled(project.calendars.size() + 1);  // the last runs round the clock
  const auto calendar_of = [&](const Task& task) -> const WorkCalendar& {
    const Index index = task.elapsed ? count_of(project.calendars) : project.calendar_of(task);
    if (!compiled[index])
      compiled[index].emplace(task.elapsed ? CalendarRules::round_the_clock() : resolved_rules(project, index));
    return *compiled[index];
  };
  const auto moved = [&](const Task& task, Instant date) {
    if (date <= project.start) return start;
    const WorkCalendar& calendar = calendar_of(task);
    return calendar.start_at(calendar.position(start) + calendar.work_between(project.start, date));
  };
  std::vector<bool> stays(project.tasks.size());
  for (const Assignment& assignment : project.assignments) {
    const Task& task = project.tasks[assignment.task];
    if (task.levelled_start && awaited_capacity(project, assignment, calendar_of(task)) != none)
      stays[assignment.task] = true;
  }
  for (Index index = 0; index < stays.size(); ++index) {
    Task& task = project.tasks[index];
    if (task.anchor) task.anchor = moved(task, *task.anchor);
    if (task.levelled_start && !stays[index]) task.levelled_start = moved(task, *task.levelled_start);
  }
  project.start = start;
}

void apply(const Overrides& overrides, Project& project) {
  if (overrides.start && *overrides.start != project.start) move_start(project, *overrides.start);
  // Dates given here hold for all work, even where the file's tool would let some come before them.
  if (overrides.start) project.rules.from_finish = false;
  if (overrides.start || overrides.data_date) project.rules.work_before_start = false;
  if (overrides.data_date) project.rules.work_before_data_date = false;
  if (overrides.keep_dates) keep_stored_starts(project);
  if (overrides.data_date) project.data_date = overrides.data_date;
  if (overrides.finish_by) project.finish_by = overrides.finish_by;
  if (overrides.lag_calendar) project.rules.lag_calendar = *overrides.lag_calendar;
  if (overrides.out_of_sequence) project.rules.out_of_sequence = *overrides.out_of_sequence;
  if (overrides.clear_levelling) clear_levelling(project);
  if (overrides.shown_critical) project.shown_critical = *overrides.shown_critical;
  for (const auto& [word, units] : overrides.capacities) set_capacity(project, word, units);
}

}  // namespace ifcplan
