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
      offered_(late_.size()),
      roll_ups_(network.node_count() - late_.size()) {}

void BackwardPass::run(Instant finish) {
  const auto order = network_->order();
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    if (network_->kind(*node) != NodeKind::activity) {
      pass_through_summary(*node, true);
      continue;
    }
    const Activity& activity = network_->activity(*node);
    if (!activity.plain && (activity.status == Status::complete || network_->project().tasks[*node].external)) {
      late_[*node] = {forward_->dates(*node), forward_->driver(*node)};
    } else {
      Limits limits{{far_future, finish}, {}, {Cause::project_finish}};
      bind_by_edges(*node, limits);
      if (!activity.plain) bind_by_constraints(*node, limits);
      late_[*node] = latest(*node, limits);
    }
    offer(*node, late_[*node].dates);
  }
}

std::vector<WorkTime> BackwardPass::free_floats(Instant finish, const std::function<Span(Index, WorkTime)>& keep) {
  std::vector<WorkTime> floats(late_.size());
  const auto order = network_->order();
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    if (network_->kind(*node) != NodeKind::activity) {
      pass_through_summary(*node, false);
      continue;
    }
    const Activity& activity = network_->activity(*node);
    if (activity.status != Status::complete) {
      Limits limits{{far_future, finish}};
      bind_by_edges(*node, limits);
      if (activity.status != Status::not_started) limits.dates.start = far_future;
      const WorkTime slip = latest_position(*activity.calendar, forward_->work(*node), limits.dates) -
                            activity.calendar->position(forward_->dates(*node).start);
      floats[*node] = std::max(slip, WorkTime{});
    }
    offer(*node, keep(*node, floats[*node]));
  }
  return floats;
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
      limits.bind(from_start(edge.type), latest_by_link(edge, forward_->lag(edge, node), successor),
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
  if (needs_finish && network_->kind(node) == NodeKind::activity && dates.start < dates.finish) {
    dates.finish = network_->activity(node).calendar->latest_equal(dates.finish);
  }
  return dates;
}

BackwardPass::Late BackwardPass::latest(Index task, Limits limits) const {
  const Activity& activity = network_->activity(task);
  const WorkCalendar& calendar = *activity.calendar;
  const WorkTime work = forward_->work(task);
  if (activity.status != Status::not_started) {
    limits.dates.start = far_future;  // an actual start cannot slip
  } else if (!activity.plain) {
    const Driver early = forward_->driver(task);
    if (early.cause == Cause::constraint && early.index == task &&
        is_mandatory(network_->project().tasks[task].constraints[early.slot].kind)) {
      return {forward_->dates(task), early};
    }
  }

  if (work.is_zero()) {
    const bool by_start = limits.dates.start < limits.dates.finish;
    Instant point = by_start ? limits.dates.start : limits.dates.finish;
    if (network_->project().tasks[task].milestone == MilestoneKind::start) {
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
  return {dates_at(calendar, position, work), by_start ? limits.start_driver : limits.finish_driver};
}

void BackwardPass::offer(Index task, Span dates) {
  const bool binds = forward_->obeys_links(task) || network_->activity(task).status == Status::not_started;
  offered_[task] = binds ? dates : Span{far_future, far_future};
}

}  // namespace ifcplan
