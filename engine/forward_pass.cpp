#include "engine/forward_pass.hpp"

#include <algorithm>

#include "engine/constraint_rule.hpp"
#include "engine/link_rule.hpp"

namespace ifcplan {
namespace {

constexpr std::size_t nodes_ahead = 6;

/// A milestone keeps the instant that drives it, if that is in its working time or on the edge.
Instant earliest_point(const WorkCalendar& calendar, Instant bound, MilestoneKind kind) {
  return kind != MilestoneKind::start && calendar.touches(bound) ? bound : calendar.next_start(bound);
}

}  // namespace

/// The lower bounds on a node's two ends. Of equal ones, the one given last is the driver.
struct ForwardPass::Bounds {
  Span dates{long_ago, long_ago};
  Driver start_driver;
  Driver finish_driver;

  void bind(bool start, Instant bound, Driver driver) {
    Instant& date = start ? dates.start : dates.finish;
    if (bound < date) return;
    date = bound;
    (start ? start_driver : finish_driver) = driver;
  }
};

ForwardPass::ForwardPass(const Network& network)
    : network_(&network), nodes_(network.node_count()), overridden_(network.node_count()) {
  const Project& project = network.project();
  if (network.floor() > project.start && network.floor() == project.data_date) floor_driver_.cause = Cause::data_date;
}

void ForwardPass::begin(const PassInput& input) {
  input_ = input;
  finish_ = long_ago;
}

void ForwardPass::run(const PassInput& input) {
  begin(input);
  const std::span<const Node> order = network_->order();
  for (std::size_t at = 0; at < order.size(); ++at) {
    // The order jumps about in memory, so what a node needs is fetched a few nodes ahead.
    const Node coming = order[std::min(at + nodes_ahead, order.size() - 1)];
    __builtin_prefetch(network_->into(coming).data());
    __builtin_prefetch(&network_->activity(network_->task_of(coming)));
    __builtin_prefetch(&nodes_[coming]);
    __builtin_prefetch(&nodes_[coming].relay);
    advance(order[at]);
  }
  end(long_ago);
}

[[gnu::flatten]] void ForwardPass::advance(Node node) {
  const bool is_activity = network_->kind(node) == NodeKind::activity;
  const bool takes_delay =
      is_activity && !input_.delays.empty() && network_->activity(node).status == Status::not_started;
  place(node, takes_delay ? input_.delays[node] : WorkTime{});
  if (is_activity && !network_->activity(node).external) finish_ = std::max(finish_, nodes_[node].dates.finish);
}

void ForwardPass::end(Instant finish) {
  finish_ = std::max(finish_, finish);
  if (finish_ == long_ago) finish_ = network_->floor();
}

void ForwardPass::place(Node node, WorkTime delay) {
  switch (network_->kind(node)) {
    case NodeKind::activity:
      place_activity(node, delay);
      break;
    case NodeKind::gate:
      place_gate(node);
      break;
    case NodeKind::roll_up:
      place_roll_up(node);
      break;
    case NodeKind::span:
      break;
  }
}

bool ForwardPass::obeys_links(Index task) const {
  const Activity& activity = network_->activity(task);
  if (activity.plain) return true;
  if (network_->project().tasks[task].held) return false;
  if (activity.status == Status::not_started) return true;
  return activity.status == Status::in_progress &&
         network_->project().rules.out_of_sequence == OutOfSequence::retained_logic;
}

void ForwardPass::shift(Index task, Span dates, Driver driver) {
  Placed& placed = nodes_[task];
  placed.dates = dates;
  placed.first_start = dates.start;
  placed.driver = driver;
}

WorkTime ForwardPass::ratio_lag(const Edge& edge, Node predecessor) const {
  const Index task = network_->task_of(predecessor);
  const Activity& activity = network_->activity(task);
  const Project& project = network_->project();
  const Placed& placed = nodes_[predecessor];
  const WorkTime duration = predecessor == task
                                ? project.tasks[task].duration + (placed.work - activity.remaining)
                                : activity.calendar->work_between(placed.dates.start, placed.dates.finish);
  return duration.times(*project.links[edge.link].ratio);
}

bool ForwardPass::runs_from_relay(const Edge& edge, Node predecessor) const {
  return relay(predecessor) != long_ago &&
         (from_start(edge.type) || network_->activity(predecessor).status == Status::complete);
}

WorkTime ForwardPass::lag_left(const Edge& edge, Node predecessor) const {
  const WorkTime whole = lag(edge, predecessor);
  if (!runs_from_relay(edge, predecessor)) return whole;
  const Span actual = offered(predecessor);
  const WorkTime used = edge.lag_calendar->work_between(from_start(edge.type) ? actual.start : actual.finish,
                                                        *network_->project().data_date);
  return std::max(whole - std::max(used, WorkTime{}), WorkTime{});
}

Instant ForwardPass::earliest(const Edge& edge, Node predecessor) const {
  const Instant bound = earliest_by_link(edge, lag(edge, predecessor), offered(predecessor));
  // A relay at the data date adds nothing, and would hide the data date as the driver.
  if (!runs_from_relay(edge, predecessor) || relay(predecessor) <= *network_->project().data_date) return bound;
  return std::max(bound, earliest_by_link(edge, lag_left(edge, predecessor), {relay(predecessor), relay(predecessor)}));
}

void ForwardPass::bind_by_edges(Node node, Bounds& bounds) const {
  for (const Edge& edge : network_->into(node)) {
    if (edge.link != none) {
      bounds.bind(to_start(edge.type), earliest(edge, edge.other), {Cause::link, 0, edge.link});
    } else {
      const Placed& gate = nodes_[edge.other];
      bounds.bind(true, gate.dates.start, gate.driver);
      bounds.bind(false, gate.dates.finish, gate.finish_driver);
    }
  }
}

void ForwardPass::bind_by_constraints(Index task, Bounds& bounds) const {
  const Task& facts = network_->project().tasks[task];
  const bool started = facts.is_activity() && facts.progress.actual_start;
  if (facts.anchor && !started && *facts.anchor > network_->floor()) bounds.bind(true, *facts.anchor, {Cause::anchor});
  for (std::size_t slot = 0; slot < facts.constraints.size(); ++slot) {
    const Constraint& constraint = facts.constraints[slot];
    const Driver driver{Cause::constraint, static_cast<std::uint16_t>(slot), task};
    if (constraint.advisory || !binds_early(constraint.kind)) continue;
    if (!on_start(constraint.kind) || !started) bounds.bind(on_start(constraint.kind), constraint.date, driver);
  }
}

void ForwardPass::place_gate(Node node) {
  Bounds bounds;
  if (!network_->activity(node).plain) bind_by_constraints(node, bounds);
  bind_by_edges(node, bounds);
  nodes_[node] = {bounds.dates, bounds.dates.start, {}, bounds.start_driver, bounds.finish_driver};
}

void ForwardPass::place_roll_up(Node node) {
  Span dates{far_future, long_ago};
  for (const Edge& edge : network_->into(node)) {
    const Span child = offered(edge.other);
    dates = {std::min(dates.start, child.start), std::max(dates.finish, child.finish)};
  }
  nodes_[node] = {dates, dates.start};
}

ForwardPass::Bounds ForwardPass::bounds_of_unstarted(Index task, Instant floor) const {
  const Activity& activity = network_->activity(task);
  const Project& project = network_->project();
  Bounds bounds{{project.rules.work_before_start ? long_ago : floor, long_ago}, floor_driver_};
  if (!activity.plain) bind_by_constraints(task, bounds);
  bind_by_edges(task, bounds);
  if (bounds.dates.start != long_ago) return bounds;

  // Nothing else binds the start. Of all that binds the finish, only a finish-to-finish link yields to the project's.
  const Driver driver = bounds.finish_driver;
  if (bounds.dates.finish == long_ago ||
      (driver.cause == Cause::link && !from_start(project.links[driver.index].type))) {
    bounds.bind(true, floor, floor_driver_);
  } else {
    bounds.bind(true, activity.calendar->add(bounds.dates.finish, -nodes_[task].work), driver);
  }
  return bounds;
}

WorkTime ForwardPass::position_without_data_date(Index task) const {
  const Project& project = network_->project();
  Span bounds = bounds_of_unstarted(task, project.start).dates;
  bounds.start = std::max(bounds.start, project.tasks[task].anchor.value_or(long_ago));
  return earliest_position(*network_->activity(task).calendar, work(task), bounds);
}

ForwardPass::Bounds ForwardPass::bounds_of_started(Index task) const {
  const Activity& activity = network_->activity(task);
  const Project& project = network_->project();
  const Task& facts = project.tasks[task];
  const Progress& progress = facts.progress;
  Bounds bounds{{*progress.actual_start, long_ago}, {Cause::actual}};
  if (progress.resume) bounds.bind(true, *progress.resume, {Cause::actual});
  if (project.data_date && !project.rules.work_before_data_date) {
    bounds.bind(true, *project.data_date, {Cause::data_date});
  } else if (!progress.resume) {
    const WorkTime done = std::max(WorkTime{}, facts.duration - activity.remaining);
    bounds.bind(true, activity.calendar->add(*progress.actual_start, done), {Cause::actual});
  }
  bind_by_constraints(task, bounds);
  if (obeys_links(task)) bind_by_edges(task, bounds);
  return bounds;
}

void ForwardPass::place_complete(Index task) {
  const Project& project = network_->project();
  const Progress& progress = project.tasks[task].progress;
  Placed& placed = nodes_[task];
  placed = {{*progress.actual_start, *progress.actual_finish}, *progress.actual_start, {}, {Cause::actual}};
  if (!project.rules.logic_through_complete || project.rules.out_of_sequence != OutOfSequence::retained_logic ||
      !project.data_date || project.tasks[task].external) {
    return;
  }
  Bounds bounds{{*project.data_date, long_ago}};
  bind_by_edges(task, bounds);
  placed.relay = std::max(bounds.dates.start, bounds.dates.finish);
}

void ForwardPass::place_activity(Index task, WorkTime delay) {
  const Activity& activity = network_->activity(task);
  Placed& placed = nodes_[task];
  placed.work = input_.remaining.empty() ? activity.remaining : input_.remaining[task];
  if (activity.plain) return place_work(task, bounds_of_unstarted(task, network_->floor()), delay);
  if (activity.status == Status::complete) return place_complete(task);

  const Project& project = network_->project();
  const Task& facts = project.tasks[task];
  const bool started = activity.status == Status::in_progress;
  if (facts.held && (!started || facts.external)) {
    const WorkTime work = activity.calendar->work_between(facts.held->start, facts.held->finish);
    placed = {*facts.held, {}, std::max(work, WorkTime{}), {Cause::held}};
  } else {
    place_work(task, started ? bounds_of_started(task) : bounds_of_unstarted(task, network_->floor()), delay);
    apply_overriding_constraints(task, delay);
  }
  placed.first_start = facts.progress.actual_start.value_or(placed.dates.start);
  if (started && project.rules.lag_from_remaining_start && project.data_date) placed.relay = placed.dates.start;
}

void ForwardPass::place_work(Index task, const Bounds& bounds, WorkTime delay) {
  const WorkCalendar& calendar = *network_->activity(task).calendar;
  Placed& placed = nodes_[task];
  const Instant release = input_.releases.empty() ? long_ago : input_.releases[task];

  if (placed.work.is_zero()) {
    const bool by_finish = bounds.dates.finish > bounds.dates.start;
    const Instant point = earliest_point(calendar, by_finish ? bounds.dates.finish : bounds.dates.start,
                                         network_->project().tasks[task].milestone);
    placed.driver = release > point ? Driver{Cause::as_late_as_possible}
                    : by_finish     ? bounds.finish_driver
                                    : bounds.start_driver;
    placed.dates.start = placed.dates.finish = calendar.add(std::max(point, release), delay);
  } else {
    WorkTime position = earliest_position(calendar, placed.work, bounds.dates);
    const bool by_finish = bounds.dates.finish > bounds.dates.start && position > calendar.position(bounds.dates.start);
    placed.driver = by_finish ? bounds.finish_driver : bounds.start_driver;
    if (release > bounds.dates.start && calendar.position(release) > position) {
      position = calendar.position(release);
      placed.driver = {Cause::as_late_as_possible};
    }
    placed.dates = dates_at(calendar, position + delay, placed.work);
    if (bounds.finish_driver.cause == Cause::link && network_->project().rules.driven_ends_keep_clock) {
      placed.dates.finish = finish_on_link_clock(calendar, placed.dates.finish, bounds.dates.finish);
    }
  }
  placed.first_start = placed.dates.start;
}

void ForwardPass::apply_overriding_constraints(Index task, WorkTime delay) {
  const Task& facts = network_->project().tasks[task];
  const WorkCalendar& calendar = *network_->activity(task).calendar;
  Placed& placed = nodes_[task];
  if (!input_.levelled) overridden_[task] = false;
  for (std::size_t slot = 0; slot < facts.constraints.size(); ++slot) {
    const Constraint& constraint = facts.constraints[slot];
    if (constraint.advisory) continue;
    if (constraint.kind == ConstraintKind::expected_finish && facts.kind == TaskKind::task) {
      placed.work = std::max(WorkTime{}, calendar.work_between(placed.dates.start, constraint.date));
      placed.dates.finish = calendar.add(placed.dates.start, placed.work);
    } else if (overrides_links(constraint.kind, network_->project().rules) && !facts.progress.actual_start) {
      Span dates = mandatory_dates(calendar, constraint, placed.work);
      if (!is_mandatory(constraint.kind)) {
        const WorkTime position = calendar.position(dates.start) + delay;
        if (position >= calendar.position(placed.dates.start) || (input_.levelled && !overridden_[task])) continue;
        overridden_[task] = true;
        if (!delay.is_zero())
          dates = {calendar.start_at(position), calendar.add(calendar.start_at(position), placed.work)};
      }
      placed.dates = dates;
      placed.driver = {Cause::constraint, static_cast<std::uint16_t>(slot), task};
    }
  }
}

}  // namespace ifcplan
