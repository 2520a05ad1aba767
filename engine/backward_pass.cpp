#include "engine/backward_pass.hpp"

#include <algorithm>

#include "engine/constraint_rule.hpp"

namespace ifcplan {

void BackwardPass::Limits::bind(bool start, Instant bound, Driver driver) {
  Instant& date = start ? dates.start : dates.finish;
  if (bound > date || bound == far_future) return;
  date = bound;
  (start ? start_driver : finish_driver) = driver;
}

BackwardPass::BackwardPass(const Network& network, const ForwardPass& forward)
    : network_(&network),
      forward_(&forward),
      late_(network.project().tasks.size()),
      offered_(late_.size(), {far_future, far_future}),
      roll_ups_(network.node_count() - late_.size()) {}

void BackwardPass::run(Instant finish) {
  const auto order = network_->order();
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    const bool ends_early = network_->project().rules.open_ends_critical &&
                            network_->kind(*node) == NodeKind::activity && limits_by_successors(*node).is_open();
    place(*node, ends_early ? std::min(finish, forward_->dates(*node).finish) : finish);
  }
}

void BackwardPass::place(Node node, Instant finish) {
  if (network_->kind(node) != NodeKind::activity) return pass_through_summary(node, true);
  const Activity& activity = network_->activity(node);
  if (activity.status == Status::complete) {
    late_[node] = {forward_->dates(node), forward_->driver(node)};
    const Span limits = forward_->relay(node) == long_ago ? Limits{}.dates : limits_by_successors(node).dates;
    const Instant relay = std::min(limits.start, limits.finish);
    offered_[node] = {relay, relay};
    return;
  }
  late_[node] = activity.external ? late_of_external(node) : late_of_own(node, finish);
  offer(node, late_[node].dates);
}

BackwardPass::Limits BackwardPass::limits_by_successors(Index task) const {
  Limits limits;
  bind_by_edges(task, limits);
  // An actual start cannot slip, so a link from it limits nothing, unless it runs from the remaining work.
  if (network_->activity(task).status != Status::not_started && forward_->relay(task) == long_ago) {
    limits.dates.start = far_future;
  }
  return limits;
}

BackwardPass::Late BackwardPass::late_of_own(Index task, Instant finish) const {
  const Activity& activity = network_->activity(task);
  Limits limits = limits_by_successors(task);
  if (finish < limits.dates.finish) limits.bind(false, finish, {Cause::project_finish});
  if (activity.plain) return latest(task, limits);

  // A start that was set by hand owes nothing to links from it, and an actual one nothing to constraints.
  if (network_->project().tasks[task].held) limits.dates.start = far_future;
  const Limits by_links = limits;
  bind_by_constraints(task, limits);
  if (activity.status != Status::not_started) {
    limits.dates.start = by_links.dates.start;
    limits.start_driver = by_links.start_driver;
  }
  return latest(task, limits);
}

/// Another schedule's task may be as late as its deadline says, and without one may not move.
BackwardPass::Late BackwardPass::late_of_external(Index task) const {
  Limits limits;
  bind_by_constraints(task, limits);
  if (limits.dates.finish == far_future) return {forward_->dates(task), forward_->driver(task)};
  return latest(task, limits);
}

std::vector<WorkTime> BackwardPass::free_floats(Instant finish, const std::function<Span(Index, WorkTime)>& keep) {
  std::vector<WorkTime> floats(late_.size());
  const auto order = network_->order();
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    if (network_->kind(*node) != NodeKind::activity) {
      pass_through_summary(*node, false);
    } else if (network_->activity(*node).status == Status::complete) {
      const Instant relay = forward_->relay(*node) == long_ago ? far_future : forward_->relay(*node);
      offered_[*node] = {relay, relay};
    } else {
      floats[*node] = free_float(*node, finish);
      offer(*node, keep(*node, floats[*node]));
    }
  }
  return floats;
}

WorkTime BackwardPass::free_float(Index task, Instant finish) const {
  const WorkCalendar& calendar = *network_->activity(task).calendar;
  Limits limits = limits_by_successors(task);
  if (limits.is_open() || !network_->project().rules.free_float_to_successors) limits.bind(false, finish, {});
  const WorkTime position = limits.dates.finish == far_future
                                ? calendar.position(limits.dates.start)
                                : latest_position(calendar, forward_->work(task), limits.dates);
  return std::max(position - calendar.position(forward_->dates(task).start), WorkTime{});
}

void BackwardPass::pass_through_summary(Node node, bool with_constraints) {
  if (network_->kind(node) == NodeKind::roll_up) {
    Limits limits;
    bind_by_edges(node, limits);
    if (with_constraints) bind_by_constraints(network_->task_of(node), limits);
    roll_ups_[node - late_.size()] = limits;
    return;
  }
  Span tightest{far_future, far_future};
  for (const Edge& edge : network_->out_of(node)) {
    const Span child = seen_by_predecessors(edge.other, true);
    tightest = {std::min(tightest.start, child.start), std::min(tightest.finish, child.finish)};
  }
  offered_[node] = tightest;
}

void BackwardPass::bind_by_edges(Node node, Limits& limits) const {
  for (const Edge& edge : network_->out_of(node)) {
    if (edge.link != none) {
      const Span successor = seen_by_predecessors(edge.other, !to_start(edge.type));
      limits.bind(from_start(edge.type), latest_by_link(edge, forward_->lag_left(edge, node), successor),
                  {Cause::link, 0, edge.link});
      continue;
    }
    const Limits& summary = roll_ups_[edge.other - late_.size()];
    limits.bind(false, summary.dates.finish, summary.finish_driver);
    // A summary starts with its first task, so a limit on its start binds only that one.
    if (forward_->offered(node).start == forward_->offered(edge.other).start) {
      limits.bind(true, summary.dates.start, summary.start_driver);
    }
  }
}

void BackwardPass::bind_by_constraints(Index task, Limits& limits) const {
  const std::vector<Constraint>& constraints = network_->project().tasks[task].constraints;
  for (std::size_t slot = 0; slot < constraints.size(); ++slot) {
    const Constraint& constraint = constraints[slot];
    if (constraint.advisory || !binds_late(constraint.kind)) continue;
    limits.bind(on_start(constraint.kind), constraint.date,
                {Cause::constraint, static_cast<std::uint16_t>(slot), task});
  }
}

Span BackwardPass::seen_by_predecessors(Node node, bool needs_finish) const {
  Span dates = offered_[node];
  // A finish on Friday 17:00 is also one on Monday 08:00, so a predecessor may use the weekend.
  if (needs_finish && network_->kind(node) == NodeKind::activity && dates.start < dates.finish &&
      !network_->project().rules.driven_ends_keep_clock) {
    dates.finish = network_->activity(node).calendar->latest_equal(dates.finish);
  }
  return dates;
}

BackwardPass::Late BackwardPass::latest(Index task, const Limits& limits) const {
  const Activity& activity = network_->activity(task);
  const WorkCalendar& calendar = *activity.calendar;
  const WorkTime work = forward_->work(task);
  if (!activity.plain) {
    const Driver early = forward_->driver(task);
    if (early.cause == Cause::constraint && early.index == task &&
        is_mandatory(network_->project().tasks[task].constraints[early.slot].kind)) {
      return {forward_->dates(task), early};
    }
  }

  if (work.is_zero()) {
    const bool by_start = limits.dates.start < limits.dates.finish;
    Instant point = by_start ? limits.dates.start : limits.dates.finish;
    const MilestoneKind kind = network_->project().tasks[task].milestone;
    if (network_->project().rules.driven_ends_keep_clock) {
      if (kind == MilestoneKind::finish || !calendar.touches(point)) point = calendar.previous_finish(point);
    } else if (kind == MilestoneKind::start) {
      point = calendar.next_start(point);
    } else if (!calendar.touches(point)) {
      // Never before its own early date at the same working instant, which would cost its predecessors float.
      const Instant early = forward_->dates(task).start;
      point = calendar.work_between(early, point).is_zero() ? early : calendar.previous_finish(point);
    }
    return {{point, point}, by_start ? limits.start_driver : limits.finish_driver};
  }
  const WorkTime position = latest_position(calendar, work, limits.dates);
  const bool by_start =
      limits.dates.start < limits.dates.finish && position + work < calendar.position(limits.dates.finish);
  Span dates = dates_at(calendar, position, work);
  if (network_->project().rules.driven_ends_keep_clock) keep_link_clock(task, limits, dates);
  return {dates, by_start ? limits.start_driver : limits.finish_driver};
}

/// A late start that a start-to-finish link drives is an evening, and a manual task's late finish is its link's.
void BackwardPass::keep_link_clock(Index task, const Limits& limits, Span& dates) const {
  const Project& project = network_->project();
  const WorkCalendar& calendar = *network_->activity(task).calendar;
  const auto drives = [&](Driver driver, Instant limit, Instant date) {
    return driver.cause == Cause::link && limit != far_future && calendar.work_between(limit, date).is_zero();
  };
  if (project.rules.late_start_at_close && drives(limits.start_driver, limits.dates.start, dates.start) &&
      !to_start(project.links[limits.start_driver.index].type)) {
    dates.start = calendar.previous_finish(dates.start);
  }
  if (project.tasks[task].held && drives(limits.finish_driver, limits.dates.finish, dates.finish)) {
    dates.finish = limits.dates.finish;
  }
}

void BackwardPass::offer(Index task, Span dates) {
  const bool binds = forward_->obeys_links(task) || network_->activity(task).status == Status::not_started;
  offered_[task] = binds ? dates : Span{far_future, far_future};
}

Instant latest_start(const Network& network) {
  const Project& project = network.project();
  ForwardPass forward(network);
  forward.run();
  BackwardPass backward(network, forward);
  backward.run(*project.finish_by);
  Instant start = *project.finish_by;
  for (Index task = 0; task < count_of(project.tasks); ++task) {
    if (project.tasks[task].is_activity() && !project.tasks[task].external)
      start = std::min(start, backward.dates(task).start);
  }
  return start;
}

}  // namespace ifcplan
