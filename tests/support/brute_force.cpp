#include "tests/support/brute_force.hpp"

#include <algorithm>
#include <map>

#include "tests/support/builder.hpp"
#include "tests/support/plan_checker.hpp"

namespace ifcplan::test {
namespace {

double units_at(const Assignment& assignment, WorkTime offset) {
  for (const WorkPiece& piece : assignment.pieces) {
    if (piece.offset <= offset && offset < piece.offset + piece.length) return piece.units;
  }
  return assignment.pieces.empty() ? assignment.units : 0;
}

double capacity_at(const Resource& resource, Instant time) {
  double capacity = 0;
  for (const CapacityStep& step : resource.capacity) {
    if (step.from <= time) capacity = step.units;
  }
  return capacity;
}

class HourByHour {
 public:
  HourByHour(const Project& project, Instant to_beat)
      : project_(project), calendars_(project), to_beat_(to_beat), dates_(project.tasks.size()) {}

  bool can_place_from(Index task) {
    if (task == dates_.size()) return true;
    const WorkCalendar& calendar = calendars_.of_task(task);
    const WorkTime work = project_.tasks[task].duration;
    for (Instant start = project_.start; start < to_beat_; start = start + ElapsedTime::of_hours(1)) {
      if (!(work.is_zero() ? calendar.touches(start) : calendar.works_at(start))) continue;
      dates_[task] = {start, calendar.add(start, work)};
      if (dates_[task].finish >= to_beat_) break;
      if (!keeps_logic(task)) continue;
      const bool found = take(task, 1) && can_place_from(task + 1);
      take(task, -1);
      if (found) return true;
    }
    return false;
  }

 private:
  [[nodiscard]] bool keeps_logic(Index task) const {
    for (const Constraint& constraint : project_.tasks[task].constraints) {
      const Instant end =
          constraint.kind == ConstraintKind::start_no_earlier ? dates_[task].start : dates_[task].finish;
      if (calendars_.of_task(task).work_between(end, constraint.date) > WorkTime{}) return false;
    }
    return std::ranges::all_of(project_.links, [&](const Link& link) {
      return link.successor != task || link_holds(project_, calendars_, link, dates_[link.predecessor], dates_[task]);
    });
  }

  bool take(Index task, int sign) {
    const WorkCalendar& calendar = calendars_.of_task(task);
    bool fits = true;
    for (Instant hour = dates_[task].start; hour < dates_[task].finish; hour = hour + ElapsedTime::of_hours(1)) {
      if (!calendar.works_at(hour)) continue;
      for (const Assignment& assignment : project_.assignments) {
        if (assignment.task != task) continue;
        const double units = units_at(assignment, calendar.work_between(dates_[task].start, hour));
        for (Index pool = assignment.resource; pool != none; pool = project_.resources[pool].parent) {
          fits = (loads_[{pool, hour}] += sign * units) <= capacity_at(project_.resources[pool], hour) && fits;
        }
      }
    }
    return fits;
  }

  const Project& project_;
  Calendars calendars_;
  Instant to_beat_;
  std::vector<Span> dates_;
  std::map<std::pair<Index, Instant>, double> loads_;
};

}  // namespace

bool can_finish_before(const Project& project, Instant to_beat) {
  return HourByHour(project, to_beat).can_place_from(0);
}

Project without_milestones(Project project) {
  for (Task& task : project.tasks) {
    if (task.kind != TaskKind::milestone) continue;
    task.kind = TaskKind::task;
    task.duration = hours(1);
  }
  return project;
}

}  // namespace ifcplan::test
