#include "io/sheet/task_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <vector>

#include "io/sheet/draft.hpp"
#include "io/sheet/levelling_columns.hpp"
#include "io/sheet/progress.hpp"
#include "io/sheet/settings.hpp"

namespace ifcplan::sheet {
namespace {

void read_project_settings(const Draft& draft) {
  for (Index row = 0; row < draft.sheet.rows(); ++row) {
    const std::string_view bad = read_settings(draft.sheet.text(row, Field::settings), draft.project);
    if (!bad.empty()) draft.sheet.refuse(row, Field::settings, fmt::format("\"{}\" is no setting that we know", bad));
  }
}

void choose_start(const Draft& draft, const ReadOptions& options) {
  Instant& start = draft.project.start;
  const bool is_stated = start != far_future;
  draft.for_each_row([&](Index, const Task& task, Index row) {
    // A stated start gives way only to a task that was moved in front of it.
    if (is_stated && (!task.anchor || !draft.sheet.text(row, Field::actual_start).empty())) return;
    const auto actual = draft.sheet.moment(row, Field::actual_start, draft.calendar_of(task), BareDate::day_start);
    start = std::min({start, task.stored.start.value_or(far_future), actual.value_or(far_future)});
  });
  if (start != far_future) return;
  // Today's date would make the result depend on the day that it is run.
  start = options.start.value_or(Instant{Date::of(2030, 1, 7)});
  if (!options.start) {
    draft.warnings.warn("no_start", "no task has a start, so the project starts on 2030-01-07; give --start");
  }
}

/// The sheet's dates are results, which its durations, links and calendars may not bear out.
void warn_of_moves(const Draft& draft) {
  const auto is_dated = [](const Task& task) { return task.stored.start || task.stored.finish; };
  if (std::ranges::none_of(draft.project.tasks, is_dated)) return;
  const Schedule dates = schedule(draft.project);
  draft.for_each_row([&](Index index, const Task& task, Index row) {
    const auto differs = [&](std::optional<Instant> stored, Instant found) {
      if (!stored || (!draft.is_export() && stored->date() == found.date())) return false;
      return !dates.calendars->of_task(index).work_between(*stored, found).is_zero();
    };
    const TaskDates& found = dates.tasks[index];
    if (!task.is_activity() ||
        (!differs(task.stored.start, found.start) && !differs(task.stored.finish, found.finish))) {
      return;
    }
    draft.warnings.warn("sheet_dates_differ", "the links, durations and calendars give other dates than the sheet has",
                        fmt::format("{}: {} now runs from {} to {}", draft.sheet.place(row), task.label(),
                                    to_readable(found.start), to_readable(found.finish)));
  });
}

}  // namespace

ProjectFile read_task_list(const InputFile& input, const ReadOptions& options) {
  ProjectFile file{.path = input.name(), .format = Format::sheet};
  const Sheet sheet(input, options, Purpose::task_list, file.warnings);
  Project& project = file.project;
  project.key = project.name = std::filesystem::path(input.name()).stem().string();
  project.start = far_future;
  Draft draft{sheet, project, file.warnings};
  if (!draft.is_export()) {
    for (const std::string& title : sheet.unused_headings()) {
      file.warnings.warn("column_ignored", "a column is not read", title);
    }
  }

  read_project_settings(draft);
  read_outline(draft);
  read_calendars(draft);
  read_durations(draft);
  validate(project);
  read_logic(draft);
  read_resources(draft);
  read_costs(draft);
  choose_start(draft, options);
  apply_progress(sheet, draft.row_of, options.data_date, project, file.warnings);
  read_levelling(draft);
  warn_of_moves(draft);
  return file;
}

}  // namespace ifcplan::sheet
