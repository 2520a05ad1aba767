#include <algorithm>
#include <cstdlib>

#include "io/planning/keys.hpp"
#include "io/primavera/xer_changes.hpp"

namespace ifcplan::primavera {
namespace {

/// P6 plans an activity for its early dates until it starts.
Cells remaining_cells(const TaskDates& dates) {
  const bool is_open = dates.status != Status::complete;
  const auto cell = [&](Instant time) { return is_open ? time_cell(time) : ""; };
  Cells cells{{"restart_date", cell(dates.early_start)},
              {"reend_date", cell(dates.early_finish)},
              {"rem_late_start_date", cell(dates.late_start)},
              {"rem_late_end_date", cell(dates.late_finish)}};
  if (dates.status == Status::not_started) {
    cells.emplace_back("target_start_date", time_cell(dates.early_start));
    cells.emplace_back("target_end_date", time_cell(dates.early_finish));
  }
  return cells;
}

/// After levelling in P6 the remaining dates are not the early ones.
bool has_other_remaining_dates(const Record& record, const TaskDates& dates, const WorkCalendar& calendar) {
  const auto differs = [&](Field field, Instant ours) {
    const auto stored = record.time(field);
    return stored && std::abs(calendar.work_between(*stored, ours).seconds) >= seconds_per_minute;
  };
  return differs("restart_date", dates.early_start) || differs("reend_date", dates.early_finish);
}

/// Tells whether the row held other dates.
bool patch_row(XerEditor& editor, const XerRecord& record, const Project& project, const TaskDates& dates) {
  const auto set_float = [&](const char* field, std::optional<WorkTime> length) {
    if (record.length(field) != length) editor.set(record.row, {{field, hours_cell(length)}});
  };
  if (dates.status == Status::complete) {
    if (!record.has("restart_date") && !record.has("total_float_hr_cnt")) return false;
    const auto now = time_cell(project.data_date.value_or(dates.finish));
    editor.set(record.row, {{"early_start_date", now},
                            {"early_end_date", now},
                            {"total_float_hr_cnt", ""},
                            {"free_float_hr_cnt", ""},
                            {"driving_path_flag", "N"}});
    return true;
  }
  const Cells cells{{"early_start_date", time_cell(dates.early_start)},
                    {"early_end_date", time_cell(dates.early_finish)},
                    {"late_start_date", time_cell(dates.late_start)},
                    {"late_end_date", time_cell(dates.late_finish)}};
  editor.set(record.row, cells);
  editor.set(record.row, {{"driving_path_flag", dates.on_longest_path ? "Y" : "N"}});
  set_float("total_float_hr_cnt", dates.total_float);
  set_float("free_float_hr_cnt", dates.free_float);
  return std::ranges::any_of(cells, [&](const auto& cell) { return record.row.cell(cell.first) != cell.second; });
}

}  // namespace

void patch_dates(XerEditor& editor, const Project& project, const Schedule& schedule) {
  const planning::Keys places(project.tasks);
  std::vector<bool> moved(project.tasks.size());
  for (const auto& record : editor.records("TASK")) {
    const Index task = places[record.text("task_id")];
    if (task == none || project.tasks[task].external) continue;
    const auto& dates = schedule.tasks[task];
    moved[task] = patch_row(editor, record, project, dates) ||
                  has_other_remaining_dates(record, dates, schedule.calendars->of_task(task));
    if (!moved[task]) continue;
    editor.set(record.row, remaining_cells(dates));
    if (!project.tasks[task].is_activity() && dates.status == Status::not_started) {
      editor.set(record.row, {{"target_drtn_hr_cnt", hours_cell(dates.duration)},
                              {"remain_drtn_hr_cnt", hours_cell(dates.duration)}});
    }
  }
  for (const auto& record : editor.records("TASKRSRC")) {
    const Index task = places[record.text("task_id")];
    if (task != none && moved[task]) editor.set(record.row, remaining_cells(schedule.tasks[task]));
  }
  if (std::ranges::find(moved, true) == moved.end()) return;
  for (const auto& record : editor.records("PROJECT")) {
    if (record.text("proj_id") == project.key) editor.set(record.row, {{"scd_end_date", time_cell(schedule.finish)}});
  }
}

}  // namespace ifcplan::primavera
