#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "io/sheet/draft.hpp"
#include "io/sheet/words.hpp"
#include "io/sheet/working_time.hpp"

namespace ifcplan::sheet {
namespace {

void read_kind(const Sheet& sheet, Index row, Task& task) {
  if (task.is_summary()) return;
  const std::string word = folded(sheet.text(row, Field::kind));
  if (word == "summary") task.kind = TaskKind::summary;
  if (word == "wbssummary") task.kind = TaskKind::wbs_summary;
  if (word == "levelofeffort") task.kind = TaskKind::level_of_effort;
  if (word.ends_with("milestone") || sheet.flag(row, Field::milestone).value_or(false)) task.kind = TaskKind::milestone;
  if (word == "startmilestone") task.milestone = MilestoneKind::start;
  if (word == "finishmilestone") task.milestone = MilestoneKind::finish;
}

int priority_of(const Sheet& sheet, Index row) {
  const std::string word = folded(sheet.text(row, Field::priority));
  if (is_one_of(word, "high low normal medium")) return word == "high" ? 1 : word == "low" ? -1 : 0;
  const Decimal most(1'000'000'000);
  return static_cast<int>(std::clamp(sheet.number(row, Field::priority).value_or(Decimal()), -most, most).to_integer());
}

/// Our exports have the duration in days and in hours. Where they disagree, the one that left the dates was edited.
WorkTime edited_duration(const Draft& draft, Index row, WorkTime by_days, WorkTime by_hours,
                         std::optional<WorkTime> span) {
  constexpr std::int64_t rounding_of_days = 15 * seconds_per_minute / 2;  // a spreadsheet saves two decimals
  const auto agree = [](WorkTime a, WorkTime b) { return std::abs((a - b).seconds) <= rounding_of_days; };
  if (agree(by_days, by_hours) || (span && agree(*span, by_days))) return by_hours;
  if (span == by_hours) return by_days;
  draft.sheet.refuse(row, Field::hours,
                     fmt::format("{} hours are not the duration of {} beside them; clear one of the two",
                                 draft.sheet.text(row, Field::hours), draft.sheet.text(row, Field::duration)));
}

void read_duration(const Draft& draft, Index row, Task& task, const WorkCalendar& round_the_clock) {
  const Sheet& sheet = draft.sheet;
  auto days = sheet.length(row, Field::duration);
  const auto clock = sheet.length(row, Field::hours);
  task.elapsed =
      sheet.flag(row, Field::elapsed).value_or(false) || (days && days->elapsed) || (clock && clock->elapsed);
  if (days) days->elapsed = task.elapsed;

  const WorkCalendar& own = draft.calendar_of(task);
  const bool is_point = task.kind == TaskKind::milestone || (days && days->amount == 0);
  task.stored.start = sheet.moment(row, Field::start, own, BareDate::day_start);
  task.stored.finish = sheet.moment(row, Field::finish, own, BareDate::day_end);
  if (is_point && task.stored.start && task.stored.finish && task.stored.start->date() == task.stored.finish->date()) {
    task.stored.finish = task.stored.start;
  }
  if (!task.is_activity()) return;

  std::optional<WorkTime> span;
  if (task.stored.start && task.stored.finish) {
    span = (task.elapsed ? round_the_clock : own).work_between(*task.stored.start, *task.stored.finish);
  }
  if (days && clock) {
    task.duration = edited_duration(draft, row, draft.length_on(task, *days), draft.length_on(task, *clock), span);
  } else if (days || clock) {
    task.duration = draft.length_on(task, days ? *days : *clock);
  } else if (span) {
    if (*task.stored.finish < *task.stored.start)
      sheet.refuse(row, Field::finish, "the task finishes before it starts");
    task.duration = *span;
  } else if (task.kind != TaskKind::milestone) {
    draft.warnings.warn("no_duration", "a task with no duration takes no time", sheet.place(row) + ": " + task.label());
  }
  if (task.duration.is_zero() && (days || clock) && sheet.text(row, Field::kind).empty())
    task.kind = TaskKind::milestone;
}

}  // namespace

void read_calendars(Draft& draft) {
  const Sheet& sheet = draft.sheet;
  std::vector<Calendar>& calendars = draft.project.calendars;
  std::map<std::string_view, Index> named;
  std::vector<std::string_view> stated;
  draft.for_each_row([&](Index, Task& task, Index row) {
    const std::string_view word = sheet.text(row, Field::calendar);
    const auto [entry, is_new] = named.emplace(word, count_of(calendars));
    if (is_new) {
      calendars.push_back({.key = fmt::format("calendar:{}", word), .rules = CalendarRules::office_week()});
      if (!word.empty()) calendars.back().rules.name = word;
      stated.emplace_back();
    }
    task.calendar = entry->second;
    const std::string_view text = sheet.text(row, Field::working_time);
    if (text.empty() || text == stated[task.calendar]) return;
    if (!stated[task.calendar].empty()) {
      sheet.refuse(row, Field::working_time,
                   "an earlier row gives this calendar other hours; name each in a column Calendar");
    }
    stated[task.calendar] = text;
    if (const auto bad = read_working_time(text, calendars[task.calendar]); !bad.empty()) {
      sheet.refuse(row, Field::working_time,
                   fmt::format("\"{}\" is not like \"Mon-Fri 08:00-12:00 13:00-17:00\" or \"2027-12-24 closed\"", bad));
    }
  });
  if (named.contains("")) draft.project.calendar = named[""];
  for (const auto& [word, index] : named) {
    if (word.empty() || !stated[index].empty()) continue;
    draft.warnings.warn("calendar_assumed",
                        "a calendar with no Working time in the sheet works Monday to Friday, 08-12 and 13-17", word);
  }
  for (const Calendar& each : calendars) draft.calendars.emplace_back(each.rules);
}

void read_durations(Draft& draft) {
  const WorkCalendar round_the_clock(CalendarRules::round_the_clock());
  draft.for_each_row([&](Index, Task& task, Index row) {
    read_kind(draft.sheet, row, task);
    read_duration(draft, row, task, round_the_clock);
    task.priority = priority_of(draft.sheet, row);
  });
}

}  // namespace ifcplan::sheet
