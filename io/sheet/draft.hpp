#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/sheet/sheet.hpp"

namespace ifcplan::sheet {

/// A project that is being read from a task list.
struct Draft {
  const Sheet& sheet;
  Project& project;
  Diagnostics& warnings;
  std::vector<Index> row_of;            // by task; none for a summary that only a WBS code names
  std::vector<WorkCalendar> calendars;  // the project's, compiled
  std::map<std::string, Index> pools;   // by name, in the form in which names are compared

  [[nodiscard]] bool is_export() const { return sheet.has(Field::settings); }
  [[nodiscard]] const WorkCalendar& calendar_of(const Task& task) const { return calendars[project.calendar_of(task)]; }
  /// In the days and weeks of the task's calendar.
  [[nodiscard]] WorkTime length_on(const Task& task, const TypedDuration& typed) const {
    const UsualHours& usual = calendar_of(task).usual();
    return typed.length(project.calendars[project.calendar_of(task)].day_length.value_or(usual.day), usual.week);
  }
  /// None if the sheet names no such resource.
  [[nodiscard]] Index find_resource(std::string_view name) const;
  /// Calls `visit` with each task that has a row: its index, itself, and the row.
  template <class Visit>
  void for_each_row(Visit visit) const {
    for (Index task = 0; task < row_of.size(); ++task) {
      if (row_of[task] != none) visit(task, project.tasks[task], row_of[task]);
    }
  }
};

/// The steps of reading, in order.
void read_outline(Draft& draft);
void read_calendars(Draft& draft);
void read_durations(Draft& draft);
void read_logic(Draft& draft);
void read_resources(Draft& draft);
void read_costs(Draft& draft);

}  // namespace ifcplan::sheet
