#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/calendars.hpp"
#include "io/ifc/layouts.hpp"
#include "io/ifc/own_sets.hpp"
#include "io/ifc/read/process_tree.hpp"
#include "io/ifc/source.hpp"

namespace ifcplan::ifc {

/// What the steps of reading share.
struct Reader {
  Reader(IfcSource& ifc_source, const ReadOptions& read_options, Project& result, Diagnostics& diagnostics)
      : source(ifc_source), options(read_options), project(result), warnings(diagnostics) {}

  IfcSource& source;
  const ReadOptions& options;
  Project& project;
  Diagnostics& warnings;
  const step::File& file = source.document.file();
  const Relations& relations = source.document.relations();
  const TimeFormat& times = source.document.times();

  ProcessTree tree{relations};
  /// The schedule's own tasks, which are the first of the project's: a parent, then all that is under it.
  std::vector<Member> members;
  std::vector<Index> own_calendars;  // of each member, or inherited
  std::vector<Index> recurring;
  std::vector<Index> without_duration;
  std::vector<Index> with_progress;
  std::vector<Index> with_retyped_start;  // it is an input, and no longer the one that was written
  IndexOf element_of{file};
  PropertySet settings;      // Ifcplan_Schedule
  PropertySet work_control;  // Pset_WorkControlCommon

  /// The calendars that the tasks work on. For the steps after read_resources.
  const Calendars& working_calendars() {
    if (!working_calendars_) working_calendars_.emplace(project);
    return *working_calendars_;
  }

 private:
  std::optional<Calendars> working_calendars_;
};

// The steps, in the order in which they run.
void check_format(const Reader& reader);
void select_tasks(Reader& reader);
void read_settings(Reader& reader);
void read_calendars(Reader& reader);
void choose_reading(Reader& reader);
void read_tasks(Reader& reader);
void read_links(Reader& reader);
void read_constraints(Reader& reader);
void read_resources(Reader& reader);
void read_start(Reader& reader);
void derive_durations(Reader& reader);
void read_resource_dates(Reader& reader);
void complete_progress(Reader& reader);
void read_anchors(Reader& reader);
void read_data_date(Reader& reader);
void expand_recurring_tasks(Reader& reader);
void read_baselines(Reader& reader);
void read_expenses(Reader& reader);
void read_elements(Reader& reader);
/// It may have to schedule the project, which must be valid.
void read_levelling(Reader& reader);

/// A product's place among the project's elements, where it is added if it is not there yet.
Index add_element(Reader& reader, Id product);
/// The calendar assigned to a task, resource or schedule, or none.
Index assigned_calendar(const Reader& reader, Id object);
/// The calendars that we supply for tasks that have none: seven days, five days, round the clock.
std::vector<Calendar> stock_calendars(const Reader& reader);
/// An IfcRecurrencePattern, with its periods as the shifts.
DayRule read_pattern(const step::Record& pattern, bool has_exact_ends = false);
/// The record that holds a process's times in `schedule`, or in any schedule if that is zero.
step::Record time_record(const Reader& reader, const step::Record& process, Id schedule);
/// Adds a task of another schedule, held at its stored dates. None if it has no dates.
Index add_external_task(Reader& reader, Id record);
/// A resource's IfcResourceTime, if it has one.
step::Record usage_record(const step::Record& resource);
/// Whether a constraint fixes the resource's work.
bool has_fixed_work(Reader& reader, Id resource);
/// The work that EPset_Productivity gives for a resource on a task.
std::optional<WorkTime> work_by_productivity(Reader& reader, Id resource, Index task);
/// The name of a rooted record, else its number.
std::string label_of(const step::Record& record);

}  // namespace ifcplan::ifc
