#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/ifc/read/steps.hpp"
#include "model/limits.hpp"

// A recurring task that nests no occurrences of its own becomes a summary of generated ones.
namespace ifcplan::ifc {
namespace {

/// The days on which the task recurs. Empty if nothing ends the series.
std::vector<Date> occurrence_days(const step::Record& time, DayRule rule, Instant start,
                                  std::optional<Instant> finish) {
  rule.first = start.date();
  if (!rule.recurrence.occurrences && !finish) return {};
  if (!rule.recurrence.occurrences) rule.last = (*finish - ElapsedTime{1}).date();
  std::vector<Date> days;
  for_each_day(rule, *rule.first, last_day(rule).value_or(last_date), [&](Date day) {
    if (days.size() == limits::occurrences_of_a_task) {
      time.fail(fmt::format("the task recurs more than {} times", limits::occurrences_of_a_task));
    }
    days.push_back(day);
  });
  return days;
}

/// What OccurrenceStarts gives. Empty where the series has been edited since.
std::vector<Instant> stored_starts(const PropertySet& set, const Task& series, std::size_t count) {
  const step::Value list = set[own::occurrence_starts];
  if (!list || series.stored.start != read_instant(set[own::written_start])) return {};
  std::vector<Instant> starts;
  for (const std::string& entry : split_list(list.text(), ';')) {
    const std::optional<Instant> start = parse_instant(entry);
    if (!start) list.fail(fmt::format("cannot read the date '{}'", entry));
    starts.push_back(*start);
  }
  return starts.size() == count ? starts : std::vector<Instant>();
}

void add_occurrence(Reader& reader, Index series, Task occurrence, const std::vector<Index>& assignments) {
  const Index index = count_of(reader.project.tasks);
  for (const Index i : assignments) {
    Assignment copy = reader.project.assignments[i];
    copy.key += '/' + occurrence.key;
    copy.task = index;
    reader.project.assignments.push_back(std::move(copy));
    reader.source.assignments.push_back(reader.source.assignments[i]);
  }
  occurrence.parent = series;
  reader.project.tasks.push_back(std::move(occurrence));
  reader.source.tasks.emplace_back();
}

void expand(Reader& reader, Index i, const std::vector<Index>& assignments) {
  TaskSource& source = reader.source.tasks[i];
  source.start_is_input = source.span_is_input = true;
  const step::Record time = reader.file.get(source.time);
  const DayRule rule = read_pattern(time[task_time::recurrence].record());
  const Task series = reader.project.tasks[i];
  const Instant start = source.start.value_or(series.anchor.value_or(reader.project.start));
  const std::vector<Date> days = occurrence_days(time, rule, start, source.span_finish);
  if (days.empty() || series.progress.actual_start) {
    reader.warnings.warn("recurs_once", "a recurring task that has progress, or no occurrence before an end, runs once",
                         series.label());
    return;
  }
  source.writes_duration = false;

  Task occurrence{.calendar = series.calendar,
                  .kind = series.kind,
                  .calendar_use = series.calendar_use,
                  .elapsed = series.elapsed,
                  .priority = series.priority,
                  .duration = series.duration};
  for (const Shift& shift : rule.shifts) {
    if (!source.has_duration && series.kind == TaskKind::task) occurrence.duration += WorkTime{shift.length()};
  }
  const std::int32_t opening = rule.shifts.empty() ? start.second_of_day() : rule.shifts.front().start;
  const PropertySet set = find_set(reader.relations, source.record, task_set().name);
  const std::vector<Instant> starts = stored_starts(set, series, days.size());
  source.has_occurrence_starts = !starts.empty();
  // As with the flag, no date of a series is kept.
  if (std::exchange(source.start_is_kept, false)) std::erase(reader.project.tasks[i].constraints, source.kept_start());
  for (std::size_t n = 0; n < days.size(); ++n) {
    occurrence.key = fmt::format("{}/{}", series.key, n + 1);
    occurrence.id = series.id.empty() ? "" : fmt::format("{}/{}", series.id, n + 1);
    occurrence.name = fmt::format("{} {}", series.name, n + 1);
    occurrence.anchor = starts.empty() ? Instant{days[n], opening} : starts[n];
    add_occurrence(reader, i, occurrence, assignments);
  }
  Task& summary = reader.project.tasks[i];
  summary.kind = TaskKind::summary;
  summary.levelling_delay = {};
  reader.source.tasks[i].anchored_by = none;
  summary.anchor.reset();
}

}  // namespace

void expand_recurring_tasks(Reader& reader) {
  if (reader.recurring.empty()) return;
  std::vector<Assignment>& assignments = reader.project.assignments;
  std::vector<std::vector<Index>> of_task(reader.members.size());
  for (Index i = 0; i < assignments.size(); ++i) of_task[assignments[i].task].push_back(i);
  for (const Index series : reader.recurring) {
    expand(reader, series, of_task[series]);
    if (reader.project.tasks.size() > limits::tasks) {
      reader.file.get(reader.source.tasks[series].time)
          .fail(fmt::format("the occurrences make more than {} tasks", limits::tasks));
    }
  }

  // The occurrences have taken over their series' resources.
  Index kept = 0;
  for (Index i = 0; i < assignments.size(); ++i) {
    const Index task = assignments[i].task;
    if (reader.project.tasks[task].is_summary() && std::ranges::binary_search(reader.recurring, task)) continue;
    reader.source.assignments[kept] = reader.source.assignments[i];
    std::swap(assignments[kept++], assignments[i]);
  }
  assignments.resize(kept);
  reader.source.assignments.resize(kept);
}

}  // namespace ifcplan::ifc
