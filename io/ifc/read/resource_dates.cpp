#include <algorithm>
#include <cstdlib>

#include "io/ifc/read/steps.hpp"

// The dates of an IfcResourceTime are results once ifcplan has written the file. Before that they can be inputs: an
// allocation's book a part of its task, and a pool's say when it is there.
namespace ifcplan::ifc {
namespace {

step::Record resource_time_of(const Reader& reader, Id resource) { return usage_record(reader.file.get(resource)); }

/// Write-back adds an own set only where it needs one, but no other known tool sets both of these results.
bool was_written_by_ifcplan(const Reader& reader) {
  if (reader.settings) return true;
  for (Index i = 0; i < reader.project.assignments.size(); ++i) {
    if (reader.project.tasks[reader.project.assignments[i].task].stored.late_start &&
        resource_time_of(reader, reader.source.assignments[i])[resource_time::is_over_allocated]) {
      return true;
    }
  }
  return false;
}

/// An end that is not stated lies beyond all others, as if it added nothing to a span.
Span stated_dates(const step::Record& time) {
  return {try_instant(time[resource_time::start]).value_or(far_future),
          try_instant(time[resource_time::finish], BareDate::day_end).value_or(long_ago)};
}

void book_part_of_task(Reader& reader, Assignment& assignment, Span dates) {
  const Task& task = reader.project.tasks[assignment.task];
  const std::optional<Instant> start = task.stored.start ? task.stored.start : task.progress.actual_start;
  if (!assignment.work || !start || task.kind != TaskKind::task || dates.finish <= dates.start) return;
  const WorkCalendar& calendar = reader.working_calendars().of_task(assignment.task);
  const WorkPiece piece{calendar.work_between(*start, dates.start), calendar.work_between(dates.start, dates.finish),
                        assignment.units};
  const bool is_part = piece.offset >= WorkTime{} && piece.offset + piece.length <= task.duration &&
                       piece.length < task.duration && !piece.length.is_zero();
  if (is_part && std::abs((piece.length.times(piece.units) - *assignment.work).seconds) < seconds_per_minute) {
    assignment.pieces = {piece};
  }
}

void limit_to_dates(Reader& reader, Index pool, Span dates, Span used) {
  std::vector<CapacityStep>& capacity = reader.project.resources[pool].capacity;
  const bool has_start = dates.start != far_future;
  const bool has_finish = dates.finish != long_ago;
  if ((!has_start || dates.start == used.start) && (!has_finish || dates.finish == used.finish)) return;
  if (capacity.size() != 1 || capacity[0].from != long_ago ||
      (has_start && has_finish && dates.finish <= dates.start)) {
    reader.warnings.warn("pool_dates_ignored",
                         "a pool's dates limit it only if they are in order and it has one capacity",
                         reader.project.resources[pool].label());
    return;
  }
  if (has_start) capacity[0].from = dates.start;
  if (has_finish) capacity.push_back({dates.finish, 0});
  reader.source.pools_with_dates.push_back(pool);
}

}  // namespace

void read_resource_dates(Reader& reader) {
  Project& project = reader.project;
  for (Assignment& assignment : project.assignments) assignment.fit_pieces(project.tasks[assignment.task].duration);
  if (project.resources.empty() || reader.times.is_2x3() || was_written_by_ifcplan(reader)) return;
  std::vector<Span> used(project.resources.size(), {far_future, long_ago});
  for (Index i = 0; i < project.assignments.size(); ++i) {
    Assignment& assignment = project.assignments[i];
    if (project.resources[assignment.resource].is_consumed()) continue;
    const Id record = reader.source.assignments[i];
    const bool is_pool = record == reader.source.resources[assignment.resource];
    const bool is_single = !is_pool || reader.relations[Rel::process].to(record).size() == 1;
    Span dates = is_single ? stated_dates(resource_time_of(reader, record)) : Span{far_future, long_ago};
    if (assignment.pieces.empty()) book_part_of_task(reader, assignment, dates);
    const StoredDates& stored = project.tasks[assignment.task].stored;
    if (dates.start == far_future) dates.start = stored.start.value_or(far_future);
    if (dates.finish == long_ago) dates.finish = stored.finish.value_or(long_ago);
    for (Index pool = assignment.resource; pool != none; pool = project.resources[pool].parent) {
      used[pool] = {std::min(used[pool].start, dates.start), std::max(used[pool].finish, dates.finish)};
    }
  }
  for (Index pool = 0; pool < project.resources.size(); ++pool) {
    if (project.resources[pool].is_consumed()) continue;
    limit_to_dates(reader, pool, stated_dates(resource_time_of(reader, reader.source.resources[pool])), used[pool]);
  }
}

}  // namespace ifcplan::ifc
