#include "tests/support/plan_checker.hpp"

#include <algorithm>
#include <map>

#include "calendar/time_text.hpp"

namespace ifcplan::test {
namespace {

const WorkCalendar& calendar_of_lag(const Project& project, const Calendars& calendars, const Link& link) {
  if (link.elapsed || project.rules.lag_calendar == LagCalendar::elapsed) return calendars.round_the_clock();
  if (project.rules.lag_calendar == LagCalendar::project) return calendars.at(project.calendar);
  const Index index = project.rules.lag_calendar == LagCalendar::successor ? link.successor : link.predecessor;
  const Task& task = project.tasks[index];
  return task.elapsed ? calendars.at(project.calendar_of(task)) : calendars.of_task(index);
}

std::vector<Index> activities_within(const Project& project, Index top) {
  if (project.tasks[top].is_activity()) return {top};
  std::vector<Index> found;
  for (Index task = 0; task < project.tasks.size(); ++task) {
    Index above = task;
    while (above != none && above != top) above = project.tasks[above].parent;
    if (above == top && project.tasks[task].is_activity()) found.push_back(task);
  }
  return found;
}

std::string task_fault(const Project& project, const Schedule& schedule, Index index) {
  const Task& task = project.tasks[index];
  const TaskDates& dates = schedule.tasks[index];
  const WorkCalendar& calendar = schedule.calendars->of_task(index);
  const auto is_before = [&](Instant time, Instant limit) {
    return calendar.position(time) < calendar.position(limit);
  };
  if (task.progress.actual_start.value_or(dates.start) != dates.start) return "its actual start moved";
  if (task.progress.actual_finish) return *task.progress.actual_finish == dates.finish ? "" : "its actual finish moved";
  if (dates.finish > schedule.finish) return "it ends after the project";
  if (task.held) return *task.held == Span{dates.start, dates.finish} ? "" : "its held dates moved";
  if (calendar.work_between(dates.resume, dates.finish) != task.remaining()) return "its duration changed";
  if (is_before(dates.resume, project.data_date.value_or(project.start))) return "it starts too early";
  for (const Constraint& constraint : task.constraints) {
    if ((constraint.kind == ConstraintKind::start_no_earlier && is_before(dates.resume, constraint.date)) ||
        (constraint.kind == ConstraintKind::finish_no_earlier && is_before(dates.finish, constraint.date))) {
      return "it breaks an earliest date";
    }
  }
  return "";
}

bool all_keep_link(const Project& project, const Schedule& schedule, const Link& link) {
  Span from{far_future, long_ago};
  for (const Index task : activities_within(project, link.predecessor)) {
    from = {std::min(from.start, schedule.tasks[task].start), std::max(from.finish, schedule.tasks[task].finish)};
  }
  return from.start == far_future || std::ranges::all_of(activities_within(project, link.successor), [&](Index task) {
           const TaskDates& dates = schedule.tasks[task];
           const bool is_free = dates.status == Status::complete || project.tasks[task].held;
           return is_free || link_holds(project, *schedule.calendars, link, from, {dates.resume, dates.finish});
         });
}

/// When an assignment's remaining work takes how much.
std::vector<std::pair<Span, double>> booked_spans(const Project& project, const Schedule& schedule,
                                                  const Assignment& assignment) {
  const Task& task = project.tasks[assignment.task];
  const TaskDates& dates = schedule.tasks[assignment.task];
  if (assignment.pieces.empty()) return {{{dates.resume, dates.finish}, assignment.units}};
  const WorkCalendar& calendar = schedule.calendars->of_task(assignment.task);
  const WorkTime done =
      task.progress.actual_start ? std::max(task.duration - task.remaining(), WorkTime{}) : WorkTime{};
  const auto date_at = [&](WorkTime offset) {
    return std::min(calendar.add(dates.resume, std::max(offset - done, WorkTime{})), dates.finish);
  };
  std::vector<std::pair<Span, double>> spans;
  for (const WorkPiece& piece : assignment.pieces) {
    if (piece.offset >= task.duration) continue;
    const WorkTime end = piece.offset + piece.length;
    spans.push_back({{date_at(piece.offset), end < task.duration ? date_at(end) : dates.finish}, piece.units});
  }
  return spans;
}

/// The resource, and those above it whose capacity it counts against.
std::vector<Index> charged_pools(const Project& project, Index resource) {
  std::vector<Index> pools{resource};
  for (Index above = project.resources[resource].parent; above != none; above = project.resources[above].parent) {
    const Resource& pool = project.resources[above];
    if (pool.limits_pools_below && pool.kind == project.resources[resource].kind) pools.push_back(above);
  }
  return pools;
}

}  // namespace

bool link_holds(const Project& project, const Calendars& calendars, const Link& link, Span predecessor,
                Span successor) {
  const WorkTime lag = link.ratio ? project.tasks[link.predecessor].duration.times(*link.ratio) : link.lag;
  const Instant bound = calendar_of_lag(project, calendars, link)
                            .add(from_start(link.type) ? predecessor.start : predecessor.finish, lag);
  const Instant end = to_start(link.type) ? successor.start : successor.finish;
  return end >= bound || calendars.of_task(link.successor).work_between(end, bound).is_zero();
}

std::string logic_fault(const Project& project, const Schedule& schedule) {
  for (Index task = 0; task < project.tasks.size(); ++task) {
    const std::string fault = project.tasks[task].is_activity() ? task_fault(project, schedule, task) : "";
    if (!fault.empty()) return project.tasks[task].label() + ": " + fault;
  }
  for (const Link& link : project.links) {
    if (all_keep_link(project, schedule, link)) continue;
    return "broken link " + project.tasks[link.predecessor].label() + " -> " + project.tasks[link.successor].label();
  }
  return "";
}

std::string capacity_fault(const Project& project, const Schedule& schedule) {
  std::vector<std::map<Instant, double>> changes(project.resources.size());  // of what is spare
  for (const Assignment& assignment : project.assignments) {
    const TaskDates& dates = schedule.tasks[assignment.task];
    if (dates.status == Status::complete || !project.tasks[assignment.task].is_activity()) continue;
    for (const auto& [booked, units] : booked_spans(project, schedule, assignment)) {
      for (const Span& span : schedule.calendars->of_task(assignment.task).working_spans(booked)) {
        for (const Index pool : charged_pools(project, assignment.resource)) {
          changes[pool][span.start] -= units;
          changes[pool][span.finish] += units;
        }
      }
    }
  }
  for (Index index = 0; index < changes.size(); ++index) {
    const Resource& resource = project.resources[index];
    if (resource.capacity.empty() || resource.is_consumed()) continue;
    double capacity = 0;
    for (const CapacityStep& step : resource.capacity) {
      changes[index][step.from] += step.units - capacity;
      capacity = step.units;
    }
    double spare = 0;
    for (const auto& [time, change] : changes[index]) {
      spare += change;
      if (spare < -1e-4) return resource.name + " is overloaded at " + to_iso(time);
    }
  }
  return "";
}

}  // namespace ifcplan::test
