#include <fmt/core.h>

#include <algorithm>

#include "analysis/health/subject.hpp"
#include "analysis/scenario/apply.hpp"
#include "calendar/time_text.hpp"

namespace ifcplan::health {
namespace {

std::string invalid_date(const Subject& subject, Index task, Instant status) {
  const Task& facts = subject.project.tasks[task];
  const TaskDates& dates = subject.schedule.tasks[task];
  for (const bool is_start : {true, false}) {
    const char* end = is_start ? "start" : "finish";
    if (const auto actual = is_start ? facts.progress.actual_start : facts.progress.actual_finish) {
      if (actual->date() > status.date() || subject.is_later(task, *actual, status)) {
        return fmt::format("its actual {}, {}, is after the data date", end, to_readable(*actual));
      }
      continue;
    }
    // Scheduling moves a stale forecast past the data date, so the one to judge is the one that the file holds.
    const Instant computed = is_start ? dates.start : dates.finish;
    const Instant forecast =
        std::min(computed, (is_start ? facts.stored.start : facts.stored.finish).value_or(computed));
    if (subject.is_later(task, status, forecast))
      return fmt::format("its forecast {}, {}, is before the data date", end, to_readable(forecast));
  }
  return {};
}

/// The tasks that the baseline has finished by the data date. If there are none, the check is left out.
std::vector<Index> due_tasks(const Subject& subject, Check& check) {
  const Project& project = subject.project;
  std::vector<Index> due;
  for (const Index task : subject.activities) {
    const BaselineTask* baseline = subject.baselined[task];
    if (baseline != nullptr && project.tasks[task].kind == TaskKind::task && baseline->finish <= project.data_date)
      due.push_back(task);
  }
  if (due.empty()) {
    check.leave_out(subject.baseline == nullptr ? "there is no baseline"
                    : project.data_date         ? "no task was due by the data date"
                                                : "there is no data date");
  }
  return due;
}

/// The unfinished activity that ends the project, or none. Among equals it is the last in the order of the links.
Index last_activity(const Subject& subject) {
  Index last = none;
  const std::vector<TaskDates>& dates = subject.schedule.tasks;
  for (const Node node : subject.network.order()) {
    if (subject.network.kind(node) != NodeKind::activity || dates[node].status == Status::complete ||
        subject.project.tasks[node].external)
      continue;
    if (last == none || dates[node].early_finish >= dates[last].early_finish) last = node;
  }
  return last;
}

}  // namespace

void invalid_dates(const Subject& subject, Check& check) {
  if (!subject.project.data_date) {
    check.leave_out("there is no data date");
    return;
  }
  for (const Index task : subject.activities) {
    std::string fault = invalid_date(subject, task, *subject.project.data_date);
    if (!fault.empty()) check.findings.push_back({task, std::move(fault)});
  }
  count_findings(check, subject.activities.size());
}

void missed_tasks(const Subject& subject, Check& check) {
  const std::vector<Index> due = due_tasks(subject, check);
  if (due.empty()) return;
  for (const Index task : due) {
    const TaskDates& dates = subject.schedule.tasks[task];
    const Instant planned = subject.baselined[task]->finish;
    if (dates.status == Status::complete && !subject.is_later(task, dates.finish, planned)) continue;
    check.findings.push_back(
        {task, fmt::format("was due {}, and {} {}", to_readable(planned),
                           dates.status == Status::complete ? "finished" : "now finishes", to_readable(dates.finish))});
  }
  count_findings(check, due.size());
}

void baseline_execution_index(const Subject& subject, Check& check) {
  const std::vector<Index> due = due_tasks(subject, check);
  if (due.empty()) return;
  const std::vector<Task>& tasks = subject.project.tasks;
  const auto is_complete = [&](Index task) {
    return tasks[task].kind == TaskKind::task && tasks[task].progress.actual_finish;
  };
  for (const Index task : due) {
    if (!is_complete(task))
      check.findings.push_back(
          {task, "was due " + to_readable(subject.baselined[task]->finish) + ", and is not complete"});
  }
  check.value =
      static_cast<double>(std::ranges::count_if(subject.activities, is_complete)) / static_cast<double>(due.size());
}

void critical_path_test(const Subject& subject, Check& check) {
  constexpr int added_days = 600;
  const std::vector<TaskDates>& before = subject.schedule.tasks;
  if (subject.tasks.empty()) {
    check.leave_out("no task is left to do");
    return;
  }
  const Index task = std::ranges::min(subject.tasks, {}, [&](Index at) {
    return std::tuple(!before[at].critical, !before[at].on_longest_path, before[at].early_start);
  });
  const Index last = last_activity(subject);
  Project project = subject.project;
  std::erase_if(project.tasks[task].constraints,
                [](const Constraint& one) { return one.kind == ConstraintKind::expected_finish; });
  change_durations(project, {{task, project.tasks[task].duration +
                                        day_length(project, *subject.schedule.calendars, task).times(added_days)}});
  std::vector<TaskDates> after;
  try {
    after = schedule(project).tasks;
  } catch (const TimeError&) {
    check.leave_out(fmt::format("a calendar ends too soon to add {} days", added_days));
    return;
  }
  const auto slip = [&](Index at) { return (after[at].early_finish - before[at].early_finish).hours() / 24; };
  check.value = slip(task) > 0 ? std::min(1.0, slip(last) / slip(task)) : 0;
  if (!check.fails()) return;
  check.findings.push_back(
      {task, fmt::format("{} more working days move its finish by {:.0f} calendar days, but that of {} by {:.0f}",
                         added_days, slip(task), project.tasks[last].label(), slip(last))});
}

void critical_path_length_index(const Subject& subject, Check& check) {
  const Project& project = subject.project;
  const Index last = last_activity(subject);
  const WorkCalendar& calendar =
      subject.schedule.calendars->at(last == none ? project.calendar : project.calendar_of(project.tasks[last]));
  const WorkTime length = calendar.work_between(subject.network.floor(), subject.schedule.finish);
  if (last == none || length <= WorkTime{}) {
    check.leave_out("no task is left to do");
    return;
  }
  std::optional<Instant> target = project.finish_by;
  for (const BaselineTask* baseline : subject.baselined) {
    if (baseline != nullptr && !project.finish_by) target = std::max(target.value_or(long_ago), baseline->finish);
  }
  const WorkTime slack = calendar.work_between(subject.schedule.finish, target.value_or(subject.schedule.finish));
  const WorkTime by_constraint =
      calendar.work_between(subject.schedule.tasks[last].early_finish, subject.schedule.tasks[last].late_finish);
  const WorkTime total = by_constraint < WorkTime{} ? std::min(slack, by_constraint) : slack;
  check.value = (length + total).hours() / length.hours();
  if (!check.fails()) return;
  const WorkTime day = calendar.usual().day;
  check.findings.push_back(
      {last, fmt::format("the finish is {} late, with {} to go", to_readable(-total, day), to_readable(length, day))});
}

}  // namespace ifcplan::health
