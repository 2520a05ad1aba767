#pragma once

#include <map>
#include <set>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/ifc/property_sets.hpp"
#include "io/ifc/source.hpp"

namespace ifcplan::ifc {

/// For each item of `as_read`, the place of the one in `wanted` with its key, or none.
template <class Item>
std::vector<Index> match_by_key(const std::vector<Item>& as_read, const std::vector<Item>& wanted) {
  std::vector<Index> places(as_read.size(), none);
  std::unordered_map<std::string_view, Index> by_key;
  for (Index i = 0; i < as_read.size(); ++i) {
    if (&as_read == &wanted || (i < wanted.size() && wanted[i].key == as_read[i].key)) {
      places[i] = i;
      continue;
    }
    for (auto j = static_cast<Index>(by_key.empty() ? 0 : wanted.size()); j < wanted.size(); ++j)
      by_key.try_emplace(wanted[j].key, j);
    if (const auto found = by_key.find(as_read[i].key); found != by_key.end()) places[i] = found->second;
  }
  return places;
}

/// What the steps of write-back share.
struct Writer {
  Writer(step::Patch& target, const ProjectFile& read, const Outcome& outcome, const WriteOptions& write_options,
         Diagnostics& diagnostics)
      : patch(target),
        source(source_of(read)),
        as_read(read.project),
        project(outcome.project),
        schedule(outcome.schedule),
        options(write_options),
        warnings(diagnostics) {}

  step::Patch& patch;
  const IfcSource& source;
  const Project& as_read;
  const Project& project;
  const Schedule& schedule;
  const WriteOptions& options;
  Diagnostics& warnings;
  const step::File& file = source.document.file();
  const TimeFormat& times = source.document.times();
  DateRecords date_records{patch};
  Id schedule_record = source.schedule;
  /// The tasks that an IfcRelAssignsTasks has left, once others have got assignments of their own.
  std::map<Id, std::set<Id>> still_assigned;

  /// The place in `project` of each task of `as_read`.
  std::vector<Index> tasks = match_by_key(as_read.tasks, project.tasks);
  bool floats_in_work_time =
      options.ifc_float.empty() ? source.reading.floats_in_work_time : options.ifc_float == "work";
  /// Whether each task of `as_read` has had its dates written.
  std::vector<std::uint8_t> is_written = std::vector<std::uint8_t>(tasks.size());
};

// The steps, in the order in which they run.
void write_task_times(Writer& writer);
void write_schedule_times(Writer& writer);
void write_resource_times(Writer& writer);
void write_own_sets(Writer& writer);

/// The properties to put into Ifcplan_Levelling.
std::vector<Property> levelling_changes(const Writer& writer);

/// An IFC2X3 task's IfcScheduleTimeControl; a new one if it has none or shares it.
Id own_time_control(Writer& writer, const TaskSource& source);
/// Takes the tasks that `own_time_control` moved out of their old assignments.
void shorten_assignments(Writer& writer);

}  // namespace ifcplan::ifc
