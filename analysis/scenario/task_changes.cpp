#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/scenario/apply.hpp"
#include "analysis/scenario/draft.hpp"
#include "engine/constraint_rule.hpp"
#include "model/error.hpp"

namespace ifcplan::scenario {
namespace {

bool is_complete(const Task& task) { return task.progress.status() == Status::complete; }

/// What `typed` makes of a length of the task. A percentage applies to `changing` of it, and gives whole minutes.
WorkTime changed_length(const Draft& draft, const Task& task, TypedDuration typed, WorkTime old, WorkTime changing) {
  WorkTime length;
  if (typed.unit == TypedDuration::Unit::percent) {
    const double share = (typed.has_sign ? typed.amount : typed.amount - 100) / 100;
    length = old + std::max(-changing, WorkTime{seconds_per_minute}.times(std::round(changing.hours() * 60 * share)));
    if (share < -1) throw InputError("a duration cannot fall by more than 100%");
  } else {
    if (typed.elapsed && !task.elapsed) {
      throw InputError(fmt::format("task {} runs in working time, so it cannot change by elapsed time", task.label()));
    }
    typed.elapsed = task.elapsed;
    length = (typed.has_sign ? old : WorkTime{}) + draft.length(typed, draft.project.calendar_of(task));
  }
  if (length < WorkTime{}) throw InputError(fmt::format("this would give task {} a negative duration", task.label()));
  return length;
}

void change_duration(const TaskChange& change, const std::vector<Index>& leaves, Draft& draft) {
  const TypedDuration& typed = *change.duration;
  const bool is_percent = typed.unit == TypedDuration::Unit::percent;
  std::vector<std::pair<Index, WorkTime>> durations;
  for (const Index index : leaves) {
    Task& task = draft.project.tasks[index];
    if (is_complete(task) || (task.kind == TaskKind::milestone && (leaves.size() > 1 || is_percent))) continue;
    if (!is_percent && !typed.has_sign && !task.progress.actual_start) task.elapsed = typed.elapsed;
    durations.emplace_back(index, changed_length(draft, task, typed, task.duration, task.remaining()));
    if (!durations.back().second.is_zero() && task.kind == TaskKind::milestone) {
      task.kind = TaskKind::task;
      task.milestone = MilestoneKind::either;
    }
    if (task.held) task.held->finish = draft.calendar_of(index).add(task.held->start, durations.back().second);
    std::erase_if(task.constraints, [](const Constraint& old) { return old.kind == ConstraintKind::expected_finish; });
  }
  if (durations.empty()) {
    change.task.refuse(fmt::format("\"{}\" has no work left whose duration could change", change.task.pattern));
  }
  change_durations(draft.project, durations);
}

/// Where the work that is left of a task, or of all that is under it, starts in the base.
std::optional<Instant> resume_in_base(Draft& draft, Index task) {
  const std::vector<TaskDates>& dates = draft.base_schedule.tasks;
  if (!dates[task].dated || dates[task].status == Status::complete) return {};
  if (draft.base.tasks[task].is_activity()) return dates[task].resume;
  std::optional<Instant> first;
  if (!draft.base_outline) draft.base_outline.emplace(draft.base.tasks);
  for (const Index below : draft.base_outline->descendants(task)) {
    if (!draft.base.tasks[below].is_activity() || dates[below].status == Status::complete) continue;
    first = std::min(first.value_or(far_future), dates[below].resume);
  }
  return first;
}

void set_constraint(Task& task, const Constraint& constraint) {
  std::erase_if(task.constraints, [&](const Constraint& old) { return old.kind == constraint.kind; });
  task.constraints.push_back(constraint);
}

/// Makes a task that has not started begin at `start` or later, whatever dates it had that beat links.
void hold_back(Index index, Instant start, Draft& draft) {
  Task& task = draft.project.tasks[index];
  const Rules& rules = draft.project.rules;
  const WorkCalendar calendar = draft.calendar_of(index);
  const Instant finish = calendar.add(start, task.duration);
  if (task.held) task.held = Span{start, finish};
  bool is_fixed = task.held.has_value();
  for (Constraint& constraint : task.constraints) {
    if (constraint.advisory) continue;
    const bool is_start = on_start(constraint.kind);
    if (is_mandatory(constraint.kind) || (rules.constraints_beat_links && binds_both_ways(constraint.kind))) {
      constraint.date = is_start ? start : finish;
      is_fixed = true;
    } else if (overrides_links(constraint.kind, rules) && constraint.date < (is_start ? start : finish)) {
      // It would undo the delay. As a deadline it shows the lateness instead.
      constraint = {ConstraintKind::deadline,
                    is_start ? calendar.add(constraint.date, task.duration) : constraint.date};
    }
  }
  if (!is_fixed) set_constraint(task, {ConstraintKind::start_no_earlier, start});
}

/// Gives whether the task had work left to delay.
bool delay_task(Index index, TypedDuration typed, Draft& draft) {
  Task& task = draft.project.tasks[index];
  const Index before = draft.in_base(index);
  const auto resume = resume_in_base(draft, before);
  if (!resume || is_complete(task)) return false;
  // On the base's calendar: a delivery comes no sooner because the site works on Saturdays.
  const Calendars& calendars = *draft.base_schedule.calendars;
  const Index own = draft.base.calendar_of(draft.base.tasks[before]);
  const WorkCalendar& calendar = typed.elapsed  ? calendars.round_the_clock()
                                 : task.elapsed ? calendars.at(own)
                                                : calendars.of_task(before);
  const auto earlier = draft.delays.find(task.key);
  const Instant from = typed.has_sign && earlier != draft.delays.end() ? earlier->second : *resume;
  const WorkTime length = draft.length(typed, own);
  if (length.is_zero() && earlier == draft.delays.end()) return true;
  Instant start = calendar.add(from, length);
  if (calendar.works_at(from)) start = calendar.next_start(start);  // a milestone at the close of a day stays at one
  draft.delays[task.key] = start;
  task.levelling_delay = {};  // the start that it is delayed from includes it
  if (task.is_activity() && task.progress.actual_start) {
    task.progress.resume = start;
    return true;
  }
  hold_back(index, start, draft);
  return true;
}

/// A bare date is the opening of work on that day, or its close.
Instant on_calendar(const Moment& moment, bool closes, const WorkCalendar& calendar) {
  if (!moment.is_bare_date) return moment.time;
  const Instant end{moment.time.date() + 1};
  if (calendar.work_on(moment.time.date()).is_zero()) return closes ? end : moment.time;
  return closes ? calendar.previous_finish(end) : calendar.next_start(moment.time);
}

void constrain(const TaskChange& change, Index index, Draft& draft) {
  Constraint constraint = *change.constraint;
  if (change.constraint_date) {
    // To start no later than Friday allows all of Friday.
    const bool closes = !on_start(constraint.kind) || constraint.kind == ConstraintKind::start_no_later;
    constraint.date = on_calendar(*change.constraint_date, closes, draft.calendar_of(index));
  }
  set_constraint(draft.project.tasks[index], constraint);
}

void record_progress(const ProgressChange& change, Index index, Draft& draft) {
  Task& task = draft.project.tasks[index];
  Progress& progress = task.progress;
  const WorkCalendar calendar = draft.calendar_of(index);
  const auto planned = [&]() -> const TaskDates& { return draft.base_schedule.tasks[draft.in_base(index)]; };
  if (change.actual_start) progress.actual_start = on_calendar(*change.actual_start, false, calendar);
  if (change.completion) {
    progress.completion = change.completion;
    progress.remaining.reset();
    if (*change.completion < 1) progress.actual_finish.reset();
    if (*change.completion == 1 && !progress.actual_finish && !change.actual_finish) {
      const bool started_too_late = progress.actual_start >= planned().finish;
      progress.actual_finish =
          started_too_late ? calendar.add(*progress.actual_start, task.duration) : planned().finish;
    }
  }
  if (change.remaining) {
    progress.actual_finish.reset();
    progress.remaining = changed_length(draft, task, *change.remaining, task.remaining(), task.remaining());
  }
  if (change.actual_finish) progress.actual_finish = on_calendar(*change.actual_finish, true, calendar);
  if (task.kind == TaskKind::milestone && (progress.actual_start || progress.actual_finish)) {
    progress.actual_start = progress.actual_finish =
        change.actual_start || !progress.actual_finish ? progress.actual_start : progress.actual_finish;
  }
  if (!progress.actual_start && (progress.actual_finish || change.remaining || progress.completion > 0.0)) {
    progress.actual_start = planned().start;
    if (progress.actual_finish && *progress.actual_finish <= planned().start) {
      progress.actual_start = calendar.add(*progress.actual_finish, -task.duration);
    }
  }
  if (progress.actual_finish) progress = {progress.actual_start, progress.actual_finish, WorkTime{}, 1.0};
  draft.latest_actual = std::max({draft.latest_actual, progress.actual_start, progress.actual_finish});
}

/// The parts of a change that apply to a summary once, and not to each task under it.
void change_named(const TaskChange& change, Draft& draft) {
  bool is_delayed = false;
  for (const Index task : select_tasks(draft.project, change.task)) {
    if (change.drops_constraints) draft.project.tasks[task].constraints.clear();
    if (change.cost) draft.project.expenses.push_back({.task = task, .name = "Scenario", .amount = *change.cost});
    if (change.delay) is_delayed = delay_task(task, *change.delay, draft) || is_delayed;
  }
  if (change.delay && !is_delayed)
    change.task.refuse(fmt::format("\"{}\" has no work left to delay", change.task.pattern));
}

}  // namespace

void apply(const TaskChange& change, Draft& draft) {
  Project& project = draft.project;
  if (change.calendar || change.duration || change.drops_constraints || change.constraint || change.priority ||
      !change.progress.is_empty()) {
    const std::vector<Index> leaves = select_leaves(project, change.task);
    const Index calendar =
        change.calendar ? only_one(select_calendars(project, *change.calendar), *change.calendar) : none;
    for (const Index task : leaves) {
      if (change.calendar) project.tasks[task].calendar = calendar;
      if (change.priority) project.tasks[task].priority = *change.priority;
      if (change.drops_constraints) project.tasks[task].constraints.clear();
    }
    if (change.duration) change_duration(change, leaves, draft);
    for (const Index task : leaves) {
      if (change.constraint) constrain(change, task, draft);
      if (!change.progress.is_empty()) record_progress(change.progress, task, draft);
    }
  }
  if (change.delay || change.cost || change.drops_constraints) change_named(change, draft);
}

}  // namespace ifcplan::scenario
