#include "analysis/scenario/apply.hpp"

#include <algorithm>

#include "analysis/scenario/draft.hpp"
#include "model/error.hpp"
#include "model/overrides.hpp"

namespace ifcplan {
namespace scenario {

Index Draft::in_base(Index task) {
  const std::string& key = project.tasks[task].key;
  if (task < base.tasks.size() && base.tasks[task].key == key) return task;
  if (base_places.empty()) {
    for (Index place = 0; place < base.tasks.size(); ++place) base_places.emplace(base.tasks[place].key, place);
  }
  const auto found = base_places.find(key);
  if (found == base_places.end()) {
    throw InputError("task " + project.tasks[task].label() + " has no dates in the base to go by; give it a date");
  }
  return found->second;
}

WorkCalendar Draft::calendar_of(Index task) const {
  if (project.tasks[task].elapsed) return base_schedule.calendars->round_the_clock();
  const Index calendar = project.calendar_of(project.tasks[task]);
  return project.calendars == base.calendars ? base_schedule.calendars->at(calendar)
                                             : WorkCalendar(resolved_rules(project, calendar));
}

WorkTime Draft::length(const TypedDuration& typed, Index calendar) const {
  // Days are those of the base, like the file's own durations, so the order of changes does not matter.
  const UsualHours& usual =
      base_schedule.calendars->at(calendar < base.calendars.size() ? calendar : base.calendar).usual();
  return typed.length(project.calendars[calendar].day_length.value_or(usual.day), usual.week);
}

void apply(const ProjectChange& change, Draft& draft) {
  ifcplan::apply(Overrides{.start = change.start, .data_date = change.data_date, .finish_by = change.finish_by},
                 draft.project);
}

}  // namespace scenario

namespace {

/// Other changes keep a project valid, and a look at every task would cost them more than they do themselves.
bool needs_validation(const Change& change) {
  const auto* of_task = std::get_if<TaskChange>(&change.edit);
  return (of_task != nullptr && !of_task->progress.is_empty()) || std::holds_alternative<TaskAddition>(change.edit) ||
         std::holds_alternative<TaskRemoval>(change.edit);
}

/// As on reading a file with progress and no data date.
void assume_data_date(Project& project, Diagnostics& warnings) {
  for (const Task& task : project.tasks) {
    if (task.is_activity())
      project.data_date = std::max({project.data_date, task.progress.actual_start, task.progress.actual_finish});
  }
  if (!project.data_date) return;
  warnings.warn("scenario_data_date",
                "a scenario records progress but sets no data_date, so the latest actual date serves",
                to_readable(*project.data_date));
}

}  // namespace

Project changed_project(const Project& base, const Schedule& base_schedule, const Scenario& scenario,
                        Diagnostics& warnings, Project spare) {
  Project project = std::move(spare);
  project = base;
  scenario::Draft draft{project, base, base_schedule, warnings};
  for (const auto& change : scenario.changes) {
    const auto refuse = [&](const std::string& cause) {
      // A selector has named its own line, which in a table of several lines is the better one.
      const std::string file = change->place.substr(0, change->place.rfind(':') + 1);
      throw InputError(cause.starts_with(file) ? cause : change->place + ": " + cause);
    };
    try {
      std::visit([&](const auto& edit) { scenario::apply(edit, draft); }, change->edit);
      if (needs_validation(*change)) validate(project);
    } catch (const InputError& error) {
      refuse(error.what());
    } catch (const TimeError& error) {
      refuse(error.what());
    }
  }
  if (draft.latest_actual && !project.data_date) assume_data_date(project, warnings);
  if (draft.latest_actual && project.data_date && draft.latest_actual->date() > project.data_date->date()) {
    warnings.warn("scenario_future_actual",
                  "a scenario records progress after the data date; give the actual dates, or a later data_date",
                  to_readable(*draft.latest_actual));
  }
  return project;
}

bool changes_calendars(const Scenario& scenario) {
  return std::ranges::any_of(scenario.changes,
                             [](const auto& change) { return std::holds_alternative<CalendarChange>(change->edit); });
}

bool changes_capacities(const Scenario& scenario) {
  return std::ranges::any_of(scenario.changes, [](const auto& change) {
    const auto* resource = std::get_if<ResourceChange>(&change->edit);
    return resource != nullptr && resource->capacity;
  });
}

bool changes_only_prices(const Scenario& scenario) {
  return std::ranges::all_of(scenario.changes, [](const auto& change) {
    const auto* resource = std::get_if<ResourceChange>(&change->edit);
    return std::holds_alternative<PriceChange>(change->edit) || (resource != nullptr && !resource->capacity);
  });
}

void change_durations(Project& project, const std::vector<std::pair<Index, WorkTime>>& durations) {
  std::vector<double> factors(project.tasks.size(), 1);
  for (const auto& [index, duration] : durations) {
    Task& task = project.tasks[index];
    if (!task.duration.is_zero()) factors[index] = duration.hours() / task.duration.hours();
    if (task.progress.actual_start || task.progress.remaining) {
      task.progress.remaining = std::max(WorkTime{}, task.remaining() + duration - task.duration);
    }
    task.duration = duration;
  }
  for (Assignment& assignment : project.assignments) {
    const double factor = factors[assignment.task];
    if (factor == 1 || project.resources[assignment.resource].is_consumed()) continue;
    if (!assignment.pieces.empty()) {
      assignment.fit_pieces(project.tasks[assignment.task].duration);
      continue;
    }
    assignment.stored_cost.reset();
    if (assignment.fixed_work && factor > 0) {
      assignment.units /= factor;
      continue;
    }
    scale_work(assignment, factor);
  }
}

void scale_work(Assignment& assignment, double factor) {
  if (assignment.work) assignment.work = assignment.work->times(factor);
  assignment.overtime = assignment.overtime.times(factor);
}

}  // namespace ifcplan
