#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/ifc/document.hpp"
#include "io/project_file.hpp"

namespace ifcplan::ifc {

/// Record number -> index in one of the project's lists.
class IndexOf {
 public:
  explicit IndexOf(const step::File& file) : table_(file.id_table()) {}
  /// `none` if the record is not in the list.
  Index operator[](Id record) const { return table_.find(record).value_or(none); }
  void set(Id record, Index index) { table_.set(record, index); }

 private:
  step::IdTable table_;
};

/// A task's records, and the inputs that its scheduled dates stood for before any write-back.
struct TaskSource {
  Id record = 0;  // zero for an occurrence of a recurring task
  Id time = 0;
  std::optional<Instant> start, span_start, span_finish;
  Index anchored_by = none;     // the task whose `start` is this one's anchor
  bool takes_anchor = false;    // it has no predecessor, so it looks for a start in itself and its ancestors
  bool start_is_input = false;  // the reader used `start` for this task, or used its absence
  bool start_is_kept = false;   // as a constraint, under the stored KeepDates
  bool span_is_input = false;
  bool has_duration = false;           // in ScheduleDuration
  bool writes_duration = false;        // ScheduleDuration is a result
  bool has_own_set = false;            // Ifcplan_Task
  bool has_occurrence_starts = false;  // in that set, and they still apply
  bool is_unfinished = false;          // it has no finish, however complete it is

  [[nodiscard]] Constraint kept_start() const { return {ConstraintKind::start_no_earlier, start.value_or(long_ago)}; }
};

/// How the file is read where exporters disagree, and the options stored in it.
struct Reading {
  int format_version = 1;
  DayPart day_part = DayPart::hours;
  bool floats_in_work_time = false;
  bool keep_dates = false;
  /// What a flag or the fit chose, as the properties have it; empty where the default holds.
  std::string chosen_calendar, chosen_day_part;
  /// The default calendar's key where the file does not state one, so that an edit could make it another.
  std::string assumed_calendar;
  /// The data date that the tasks give, whatever the stored options say.
  std::optional<Instant> status_time;
};

/// Ties a Project to the records that it was read from. Each list runs parallel to the project's.
struct IfcSource : Source {
  explicit IfcSource(const InputFile& input) : document(input) {}

  Document document;
  ReadOptions options;
  Id schedule = 0;  // zero if the tasks are in none
  Reading reading;

  std::vector<TaskSource> tasks;
  std::vector<Id> links;             // zero for one that no IfcRelSequence states
  std::vector<Id> calendars;         // zero for one that we supply
  std::vector<Id> resources;         // the pools
  std::vector<Id> assignments;       // the allocation, which is the pool's own record where it has no other
  std::vector<DurationUnits> units;  // of each calendar
  std::vector<Id> expenses;
  Id expense_schedule = 0;
  std::vector<Index> pools_with_dates;  // whose steps of capacity come from the dates of their IfcResourceTime
  bool has_format_1_delays = false;

  std::vector<Id> other_processes;  // those of the file that are not the schedule's

  IndexOf task_of{document.file()};
  IndexOf calendar_of{document.file()};
  /// The pool, for its own record and for its allocations.
  IndexOf resource_of{document.file()};

  /// Where the schedule's own properties are.
  [[nodiscard]] Id settings_owner() const { return schedule != 0 ? schedule : document.project(); }
  /// The units of a task's durations and floats.
  [[nodiscard]] DurationUnits units_of(const Project& project, const Task& task) const {
    return task.elapsed ? DurationUnits{} : units[project.calendar_of(task)];
  }
};

/// The source of a file that `read_ifc` read.
inline const IfcSource& source_of(const ProjectFile& file) { return dynamic_cast<const IfcSource&>(*file.source); }

}  // namespace ifcplan::ifc
