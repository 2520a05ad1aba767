#include "io/planning/flat_calendar.hpp"
#include "io/planning/keys.hpp"
#include "io/primavera/codes.hpp"
#include "io/primavera/xer_changes.hpp"

namespace ifcplan::primavera {
namespace {

Cells project_cells(const Project& project) {
  return {{"plan_start_date", time_cell(project.start)},
          {"last_recalc_date", time_cell(project.data_date)},
          {"plan_end_date", time_cell(project.finish_by)}};
}

Cells option_cells(const Rules& rules) {
  const bool overrides = rules.out_of_sequence == OutOfSequence::progress_override;
  return {{"sched_calendar_on_relationship_lag", std::string(planning::word_for(rules.lag_calendar, lag_calendars))},
          {"sched_retained_logic", !overrides && rules.logic_through_complete ? "Y" : "N"},
          {"sched_progress_override", overrides ? "Y" : "N"}};
}

void patch_options(Patch& patch) {
  const auto before = option_cells(patch.before.rules);
  auto after = option_cells(patch.after.rules);
  if (before == after) return;
  for (const auto& record : patch.editor.records("SCHEDOPTIONS")) {
    if (record.text("proj_id") == patch.after.key) return patch.editor.set_changes(record.row, before, after);
  }
  const Cells defaults{{"schedoptions_id", patch.editor.new_key("SCHEDOPTIONS", "schedoptions_id")},
                       {"proj_id", patch.after.key},
                       {"sched_outer_depend_type", "SD_Both"},
                       {"sched_open_critical_flag", "N"},
                       {"sched_lag_early_start_flag", "Y"},
                       {"sched_float_type", "FT_FF"},
                       {"sched_use_expect_end_flag", "Y"}};
  after.insert(after.begin(), defaults.begin(), defaults.end());
  patch.editor.append("SCHEDOPTIONS", after);
}

std::string blob_of(const Patch& patch, Index calendar) {
  const auto flat = planning::flatten(patch.after, patch.outcome.schedule, calendar);
  CalendarDays days{flat.week, {}};
  for (const auto& range : flat.exceptions) {
    for (Date day = *range.first; day <= *range.last; day = day + 1)
      days.exceptions.push_back(DayRule::dated(day, day, range.shifts));
  }
  return calendar_blob(days);
}

void patch_calendars(Patch& patch) {
  const planning::Keys before(patch.before.calendars);
  const planning::Keys after(patch.after.calendars);
  for (const auto& record : patch.editor.records("CALENDAR")) {
    const auto key = record.text("clndr_id");
    if (before[key] == none || after[key] == none) continue;
    if (patch.before.calendars[before[key]].rules == patch.after.calendars[after[key]].rules) continue;
    patch.editor.set(record.row, {{"clndr_data", blob_of(patch, after[key])}});
  }
}

}  // namespace

void patch_settings(Patch& patch) {
  for (const auto& record : patch.editor.records("PROJECT")) {
    if (record.text("proj_id") == patch.after.key)
      patch.editor.set_changes(record.row, project_cells(patch.before), project_cells(patch.after));
  }
  patch_options(patch);
  patch_calendars(patch);
}

}  // namespace ifcplan::primavera
