#include "analysis/explain/explainer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/explain/waits.hpp"
#include "analysis/phrases.hpp"
#include "calendar/time_text.hpp"
#include "engine/constraint_rule.hpp"
#include "engine/link_rule.hpp"

namespace ifcplan {
namespace {

/// For each summary, the task under it that gives it that end: the first such activity, else the first such span.
std::vector<Index> outermost_tasks(const Network& network, const Schedule& schedule, Instant TaskDates::* end) {
  const std::vector<Task>& tasks = network.project().tasks;
  std::vector<Index> chosen(tasks.size(), none);
  const auto order = network.outline().order();
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    const Index parent = tasks[*task].parent;
    const Index own = tasks[*task].is_summary() ? chosen[*task] : *task;
    if (parent == none || own == none || schedule.tasks[own].*end != schedule.tasks[parent].*end) continue;
    if (chosen[parent] == none || tasks[own].is_activity() || !tasks[chosen[parent]].is_activity())
      chosen[parent] = own;
  }
  return chosen;
}

}  // namespace

Explainer::Explainer(const Project& project, const Schedule& schedule)
    : project_(&project),
      schedule_(&schedule),
      network_(project),
      pass_(network_),
      days_off_(schedule),
      first_tasks_(outermost_tasks(network_, schedule, &TaskDates::start)),
      last_tasks_(outermost_tasks(network_, schedule, &TaskDates::finish)) {
  std::vector<WorkTime> delays;
  for (const TaskDates& dates : schedule.tasks) delays.push_back(dates.levelling_delay);
  pass_.run({.delays = delays});
}

std::vector<Reason> Explainer::chain(Index task) const {
  std::vector<Reason> reasons;
  std::vector<bool> seen(2 * project_->tasks.size());
  for (TaskEnd end{task}; end.task != none; end = reasons.back().before) {
    const std::size_t place = 2 * std::size_t{end.task} + (end.is_start ? 1 : 0);
    if (seen[place]) break;
    seen[place] = true;
    reasons.push_back(reason(end));
  }
  return reasons;
}

Reason Explainer::reason(TaskEnd end) const {
  const Task& facts = project_->tasks[end.task];
  const TaskDates& dates = schedule_->tasks[end.task];
  if (facts.is_summary()) return by_children(end);
  if (dates.status == Status::complete || (dates.status == Status::in_progress && end.is_start))
    return by_progress(end);
  if (!facts.is_activity()) return by_span(end);
  Reason found = dates.levelling_delay > WorkTime{} ? by_levelling(end.task) : by_driver(end.task);
  if (!end.is_start) found.text += work_text(end.task);
  return found;
}

std::string Explainer::length(Index task, WorkTime work) const {
  return length_text(*project_, *schedule_->calendars, task, work);
}

std::string Explainer::event(TaskEnd end) const {
  const TaskDates& dates = schedule_->tasks[end.task];
  const bool is_past = end.is_start ? dates.status != Status::not_started : dates.status == Status::complete;
  const char* verb = end.is_start ? (is_past ? "started" : "starts") : (is_past ? "finished" : "finishes");
  if (project_->tasks[end.task].kind == TaskKind::milestone) verb = is_past ? "was reached" : "is reached";
  return fmt::format("{} {} {}", label(end.task), verb, to_readable(end.is_start ? dates.start : dates.finish));
}

std::string Explainer::opening(Index task, bool by_finish) const {
  const TaskDates& dates = schedule_->tasks[task];
  if (by_finish || dates.status == Status::not_started) return event({task, !by_finish});
  return fmt::format("{} is under way, and the rest of it starts {}", label(task), to_readable(dates.resume));
}

/// The holidays between the time that a task may start and the time that it does.
std::string Explainer::pause(Index task, Instant allowed, Instant start) const {
  const WorkCalendar& calendar = schedule_->calendars->of_task(task);
  const std::string off = days_off_.text(calendar, {allowed, start});
  if (!off.empty()) return fmt::format(" Calendar {} has {} in between.", calendar.name(), off);
  // Nobody needs to be told of a night or a weekend.
  constexpr int weekend_days = 3;
  const bool is_idle = start.date() - allowed.date() > weekend_days && calendar.work_between(allowed, start).is_zero();
  return is_idle ? fmt::format(" Calendar {} has no work in between.", calendar.name()) : "";
}

std::string Explainer::work_text(Index task) const {
  const Task& facts = project_->tasks[task];
  const TaskDates& dates = schedule_->tasks[task];
  if (dates.resume == dates.finish) return "";
  const WorkCalendar& calendar = schedule_->calendars->of_task(task);
  const std::string off = days_off_.text(calendar, {dates.resume, dates.finish});
  const auto expected = std::ranges::find(facts.constraints, ConstraintKind::expected_finish, &Constraint::kind);
  if (expected != facts.constraints.end()) return fmt::format(" It lasts until its {}.", constraint_text(*expected));
  return fmt::format(" It takes {}{}.", length(task, calendar.work_between(dates.resume, dates.finish)),
                     off.empty() ? "" : " and spans " + off);
}

std::string Explainer::constraint_of(Index task, Driver driver) const {
  const std::string text = constraint_text(project_->tasks[driver.index].constraints[driver.slot]);
  return driver.index == task ? fmt::format("its constraint \"{}\"", text)
                              : fmt::format("the constraint \"{}\" on its summary {}", text, label(driver.index));
}

Reason Explainer::by_driver(Index task) const {
  const Task& facts = project_->tasks[task];
  const TaskDates& dates = schedule_->tasks[task];
  const auto because = [&](std::string_view cause, const std::string& why, std::optional<Instant> allowed = {}) {
    const std::string wait = allowed && dates.levelling_delay.is_zero() ? pause(task, *allowed, dates.resume) : "";
    return Reason{task, cause, fmt::format("{} {}.{}", opening(task, false), why, wait)};
  };
  switch (dates.driver.cause) {
    case Cause::link:
      return by_link(task, dates.driver.index);
    case Cause::constraint: {
      const Constraint& constraint = project_->tasks[dates.driver.index].constraints[dates.driver.slot];
      if (on_start(constraint.kind))
        return because("constraint", "because of " + constraint_of(task, dates.driver), constraint.date);
      return {task, "constraint",
              fmt::format("{} because of {}.", opening(task, true), constraint_of(task, dates.driver))};
    }
    case Cause::data_date:
      return because("data_date",
                     "because unfinished work cannot be before the data date, " + to_readable(*project_->data_date),
                     project_->data_date);
    case Cause::actual:
      if (facts.progress.resume)
        return because("actual", "because it is set to resume " + to_readable(*facts.progress.resume),
                       facts.progress.resume);
      return because("actual", "because it started " + to_readable(dates.start));
    case Cause::anchor:
      return because("constraint",
                     std::ranges::all_of(network_.into(task), [](const Edge& edge) { return edge.link == none; })
                         ? "because it has no predecessor, so the start that the file gives it or its summary holds"
                         : "because a start that the file gives holds, which is later than its links need");
    case Cause::held:
      return because("constraint", facts.external ? "because it belongs to another schedule, which sets its dates"
                                                  : "because it is scheduled by hand, so links do not move it");
    case Cause::as_late_as_possible:
      return because("constraint", "because it is scheduled as late as possible");
    default:
      if (project_->rules.from_finish && project_->finish_by) {
        return because("project_start", "because the project starts as late as it can to finish by " +
                                            to_readable_end(*project_->finish_by));
      }
      return because("project_start",
                     "because nothing holds it back after the project's start, " + to_readable(project_->start),
                     project_->start);
  }
}

/// The end that a link runs from, and what happens there.
std::pair<TaskEnd, std::string> Explainer::origin(Index link) const {
  const Index task = project_->links[link].predecessor;
  const Edge edge = network_.edge_of(link);
  const TaskEnd end{task, from_start(edge.type)};
  if (!project_->tasks[task].is_activity() ||
      pass_.earliest(edge, task) == earliest_by_link(edge, pass_.lag(edge, task), pass_.offered(task))) {
    return {end, event(end)};
  }
  if (schedule_->tasks[task].status != Status::complete) {
    return {{task}, fmt::format("the remaining work of {} starts {}", label(task), to_readable(pass_.relay(task)))};
  }
  return {
      {task, false, true},
      fmt::format("{}, though complete, hands on {} from its own links", label(task), to_readable(pass_.relay(task)))};
}

Reason Explainer::by_link(Index task, Index link) const {
  const Link& facts = project_->links[link];
  const auto [before, what] = origin(link);
  const TaskDates& dates = schedule_->tasks[task];
  const TaskDates& other = schedule_->tasks[before.task];
  const Edge edge = network_.edge_of(link);
  // A holiday lengthens a lag of work, but not one that runs round the clock.
  const Instant from = earliest_by_link(edge, facts.elapsed ? edge.lag : WorkTime{}, {other.start, other.finish});
  const bool is_direct =
      dates.levelling_delay.is_zero() && !before.hands_on && before.is_start == from_start(facts.type);
  return {task, "link",
          fmt::format("{} because {} ({}{}).{}", opening(task, !to_start(facts.type)), what,
                      link_text(*project_, *schedule_->calendars, facts),
                      facts.successor == task ? "" : ", to its summary " + label(facts.successor),
                      is_direct ? pause(task, from, to_start(facts.type) ? dates.resume : dates.finish) : ""),
          before};
}

Reason Explainer::by_levelling(Index task) const {
  const TaskDates& dates = schedule_->tasks[task];
  const WorkTime on_top = dates.status == Status::not_started
                              ? std::min(project_->tasks[task].levelling_delay, dates.levelling_delay)
                              : WorkTime{};
  const auto waits = [&](const std::string& why, Index holder = none) {
    return Reason{task,
                  "resource",
                  fmt::format("{} because it waits {} {}.", opening(task, false),
                              length(task, dates.levelling_delay - on_top), why),
                  {holder}};
  };
  Reason found;
  if (dates.delay_driver.cause == Cause::resource_link) {
    const ResourceWait& wait = schedule_->resource_links[dates.delay_driver.index];
    found = waits(fmt::format("for {}, which {} holds until {}", project_->resources[wait.resource].label(),
                              label(wait.predecessor), to_readable(wait.release)),
                  wait.predecessor);
  } else if (dates.delay_driver.cause != Cause::levelled_start) {
    found = by_driver(task);
  } else if (const Index resource = growing_resource(*project_, *schedule_, task); resource != none) {
    found = waits(fmt::format("for {}, which has more capacity from then", project_->resources[resource].label()));
  } else {
    found = waits("for the start that levelling gave it");
  }
  if (on_top > WorkTime{}) {
    found.text += fmt::format(" On top of that comes the file's levelling delay of {}.", length(task, on_top));
  }
  return found;
}

Reason Explainer::by_progress(TaskEnd end) const {
  for (const Edge& edge : end.hands_on ? network_.into(end.task) : std::span<const Edge>{}) {
    if (edge.link == none || pass_.earliest(edge, edge.other) != pass_.relay(end.task)) continue;
    const auto [before, what] = origin(edge.link);
    return {end.task, "link", fmt::format("{}, out of sequence, so what follows it still waits: {}.", event(end), what),
            before};
  }
  return {end.task, "actual", event(end) + ", which is an actual date."};
}

Reason Explainer::by_children(TaskEnd end) const {
  const Index chosen = end.is_start ? first_tasks_[end.task] : last_tasks_[end.task];
  if (chosen == none)
    return {end.task, "project_start", label(end.task) + " is a summary with no tasks, so it has no dates."};
  return {end.task,
          "link",
          fmt::format("{} with its {} task, {}.", event(end), end.is_start ? "first" : "last", label(chosen)),
          {chosen, end.is_start}};
}

Reason Explainer::by_span(TaskEnd end) const {
  const Task& facts = project_->tasks[end.task];
  if (facts.kind == TaskKind::wbs_summary && facts.parent != none) {
    return {end.task,
            "link",
            fmt::format("{} because it spans the tasks of {}.", event(end), label(facts.parent)),
            {facts.parent, end.is_start}};
  }
  TaskEnd outermost;
  const auto date = [&](TaskEnd other) {
    return other.is_start ? schedule_->tasks[other.task].start : schedule_->tasks[other.task].finish;
  };
  for (const Index index : network_.span_links()) {
    const Link& link = project_->links[index];
    const bool follows = link.successor == end.task;
    if ((!follows && link.predecessor != end.task) ||
        (follows ? to_start(link.type) : from_start(link.type)) != end.is_start)
      continue;
    const TaskEnd other =
        follows ? TaskEnd{link.predecessor, from_start(link.type)} : TaskEnd{link.successor, to_start(link.type)};
    if (outermost.task == none || (end.is_start ? date(other) < date(outermost) : date(other) > date(outermost)))
      outermost = other;
  }
  if (outermost.task == none) {
    return {end.task, project_->data_date ? "data_date" : "project_start",
            event(end) + " because it is a level of effort with no link at that end."};
  }
  return {end.task, "link", fmt::format("{} because it is a level of effort, and {}.", event(end), event(outermost)),
          outermost};
}

}  // namespace ifcplan
