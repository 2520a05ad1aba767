#include "engine/holdings.hpp"

#include <algorithm>
#include <map>

namespace ifcplan {
namespace {

void add_holdings(const Project& project, const Assignment& assignment, Index pool, std::vector<Holding>& all) {
  if (assignment.pieces.empty()) all.push_back({assignment.task, pool, {}, needed_units(assignment.units)});
  const WorkTime duration = project.tasks[assignment.task].duration;
  for (const WorkPiece& piece : assignment.pieces) {
    if (piece.offset >= duration || piece.length <= WorkTime{} || needed_units(piece.units) == 0) continue;
    // Work that is booked up to the task's end goes on when the task overruns.
    const WorkTime end = piece.offset + piece.length;
    all.push_back(
        {assignment.task, pool, {piece.offset, end < duration ? end : Stretch::open_end}, needed_units(piece.units)});
  }
}

/// Of one task and one pool.
void add_up(std::span<const Holding> parts, Lists<Holding>& lists) {
  if (parts.size() == 1) return lists.add(parts.front());
  std::map<WorkTime, Units> changes;
  for (const Holding& part : parts) {
    changes[part.stretch.from] += part.units;
    changes[part.stretch.to] -= part.units;
  }
  Holding sum{parts.front().task, parts.front().resource};
  for (const auto& [time, change] : changes) {
    if (change == 0) continue;
    sum.stretch.to = time;
    if (sum.units > 0) lists.add(sum);
    sum.stretch.from = time;
    sum.units += change;
  }
}

}  // namespace

Lists<Holding> holdings_of(const Project& project) {
  std::vector<Index> limiting(project.resources.size());
  for (Index resource = 0; resource < limiting.size(); ++resource)
    limiting[resource] = limiting_pool(project, resource);
  std::vector<Holding> parts;
  parts.reserve(project.assignments.size());
  for (const Assignment& assignment : project.assignments) {
    if (!holds_resource(project, assignment)) continue;
    for (Index pool = assignment.resource; pool != none; pool = limiting[pool]) {
      add_holdings(project, assignment, pool, parts);
    }
  }

  Lists<Holding> by_task(parts, count_of(project.tasks), [](const Holding& part) { return part.task; });
  const auto is_out_of_order = [](const Holding& one, const Holding& next) {
    return one.task == next.task && one.resource >= next.resource;
  };
  if (std::ranges::adjacent_find(by_task.all(), is_out_of_order) == by_task.all().end()) return by_task;
  Lists<Holding> lists;
  for (Index task = 0; task < project.tasks.size(); ++task) {
    parts.assign(by_task[task].begin(), by_task[task].end());
    std::ranges::sort(parts, {}, &Holding::resource);
    for (auto first = parts.begin(), end = first; first != parts.end(); first = end) {
      while (end != parts.end() && end->resource == first->resource) ++end;
      add_up({first, end}, lists);
    }
    lists.close();
  }
  return lists;
}

Stretch remaining_part(Stretch stretch, const Task& task, WorkTime work) {
  if (stretch == Stretch{}) return {{}, work};
  const WorkTime done =
      task.progress.actual_start ? std::max(task.duration - task.remaining(), WorkTime{}) : WorkTime{};
  return {std::clamp(stretch.from - done, WorkTime{}, work), std::clamp(stretch.to - done, WorkTime{}, work)};
}

Span remaining_span(Stretch stretch, const Task& task, const WorkCalendar& calendar, Span dates) {
  if (stretch != Stretch{}) stretch = remaining_part(stretch, task, calendar.work_between(dates.start, dates.finish));
  return part_of(stretch, calendar, dates);
}

Span part_of(Stretch stretch, const WorkCalendar& calendar, Span dates) {
  if (dates.finish <= dates.start) return {dates.finish, dates.finish};
  const WorkTime position = calendar.position(dates.start);
  const WorkTime to = std::min(stretch.to, calendar.position(dates.finish) - position);
  // From positions, as some tools show a finish at the next opening.
  const Instant finish = to.is_zero() ? dates.start : calendar.finish_at(position + to);
  return {stretch.from < to ? calendar.start_at(position + stretch.from) : finish, finish};
}

}  // namespace ifcplan
