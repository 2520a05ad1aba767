#include "engine/levelled_pass.hpp"

#include <algorithm>

#include "engine/longest_path.hpp"

namespace ifcplan {

Span span_of(const Network& network, const ForwardPass& pass, const Holding& holding) {
  const Span dates = pass.dates(holding.task);
  if (pass.work(holding.task).is_zero()) return {dates.finish, dates.finish};
  return remaining_span(holding.stretch, network.project().tasks[holding.task],
                        *network.activity(holding.task).calendar, dates);
}

LevelledPass::LevelledPass(const Network& network, const LevelledOrder& stored, const std::vector<TaskDates>& logic)
    : network_(&network),
      resources_(network, stored.links, ResourceOrder::Loops::keep),
      starts_(stored.starts),
      stored_delays_(stored.delays),
      pass_(network),
      placed_(logic.size()) {
  starts_.resize(logic.size(), long_ago);
  stored_delays_.resize(logic.size());
  for (Index task = 0; task < logic.size(); ++task) {
    if (!network.goes_as_late_as_possible(task)) continue;
    releases_.resize(logic.size(), long_ago);
    releases_[task] = logic[task].early_start;
  }
  // The pass notes which tasks a latest date holds against their links by logic alone.
  if (network.project().rules.constraints_beat_links) pass_.run({.releases = releases_});
  // "As late as possible" moves later as others use up float. It must not then push those that wait for its resources.
  for (Index task = 0; task < releases_.size(); ++task) {
    if (starts_[task] != long_ago) releases_[task] = std::min(releases_[task], starts_[task]);
  }
  if (!loops_can_hold()) resources_ = ResourceOrder(network, stored.links, ResourceOrder::Loops::reorder);
}

bool LevelledPass::loops_can_hold() {
  try {
    return resources_.loops() == 0 || settle({}, {});
  } catch (const TimeError&) {
    return false;  // the tasks of a loop have pushed each other to the end of a calendar
  }
}

Index LevelledPass::rounds() const {
  constexpr Index most_loops = 30;
  return 1 + std::min(resources_.loops(), most_loops);
}

LevelledPass::LevelledPass(const Network& network, const Schedule& plan)
    : LevelledPass(network, levelled_order_of(network.project()), plan.tasks) {}

void LevelledPass::begin(std::span<const WorkTime> remaining) {
  pass_.begin({.remaining = remaining, .releases = releases_, .levelled = true});
}

Instant LevelledPass::run(std::span<const WorkTime> remaining, std::span<const WorkTime> delays) {
  settle(remaining, delays);
  return finish();
}

bool LevelledPass::settle(std::span<const WorkTime> remaining, std::span<const WorkTime> delays) {
  begin(remaining);
  const bool has_loops = resources_.loops() > 0;
  // A link against the order sees the dates of the round before, and at first those of logic alone.
  for (const Node node : has_loops ? network_->order() : std::span<const Node>{}) pass_.place(node);
  const auto holds = [&](const Handover& handover) {
    const ResourceWait wait = wait_of(handover);
    return wait.length <= placed_[wait.successor].wait || placed_[wait.successor].is_fixed;
  };
  for (Index round = 0; round < rounds(); ++round) {
    for (const Node node : resources_.order()) place(node, node < delays.size() ? delays[node] : WorkTime{});
    if (!has_loops || std::ranges::all_of(resources_.all(), holds)) return true;
  }
  return false;
}

Instant LevelledPass::finish() const {
  Instant latest = long_ago;
  for (Index task = 0; task < placed_.size(); ++task) {
    const Activity& activity = network_->activity(task);
    if (activity.kind == NodeKind::activity && !activity.external) latest = std::max(latest, pass_.dates(task).finish);
  }
  return latest == long_ago ? network_->floor() : latest;
}

Instant LevelledPass::release_of(const Holding& holding) const {
  // Some tools show a finish at the next opening, but the resource is free from the close.
  const bool ends_with_task =
      holding.stretch.to == Stretch::open_end && !network_->project().rules.driven_ends_keep_clock;
  return ends_with_task ? pass_.dates(holding.task).finish : span_of(*network_, pass_, holding).finish;
}

/// The first position for the successor's remaining work at which it does not need the resource before `release`.
WorkTime LevelledPass::position_for(const Handover& handover, Instant release) const {
  const Holding& own = resources_.holding(handover.to);
  const WorkTime position = network_->activity(own.task).calendar->position(release);
  if (own.stretch.from.is_zero()) return position;
  return position - remaining_part(own.stretch, network_->project().tasks[own.task], pass_.work(own.task)).from;
}

void LevelledPass::place(Node node, WorkTime delay) {
  pass_.place(node);
  if (network_->kind(node) != NodeKind::activity || network_->activity(node).status == Status::complete) return;
  const Activity& activity = network_->activity(node);
  const bool is_unstarted = activity.status == Status::not_started;
  const WorkCalendar& calendar = *activity.calendar;
  Placed& placed = placed_[node] = {.allowed = calendar.position(pass_.dates(node).start)};
  const auto wait_until = [&](WorkTime position, Driver driver) {
    if (position - placed.allowed <= placed.wait) return;
    placed.wait = position - placed.allowed;
    placed.driver = driver;
  };
  for (const Handover& handover : resources_.into(node)) {
    wait_until(position_for(handover, release_of(resources_.holding(handover.from))),
               {Cause::resource_link, 0, resources_.place_of(handover)});
  }
  if (is_unstarted && starts_[node] != long_ago) wait_until(calendar.position(starts_[node]), {Cause::levelled_start});
  WorkTime imported = is_unstarted ? stored_delays_[node] : WorkTime{};
  // It counts from the predecessors. From the data date it would begin again at every update.
  if (!imported.is_zero() && pass_.driver(node).cause == Cause::data_date) {
    imported = std::clamp(pass_.position_without_data_date(node) + imported - placed.allowed, WorkTime{}, imported);
  }
  if (is_unstarted) placed.on_top = imported + delay;
  if (placed.wait.is_zero() && placed.on_top.is_zero()) return;
  if (placed.wait.is_zero()) placed.driver = {Cause::levelling_delay};

  pass_.place(node, placed.wait + placed.on_top);
  // Manual and mandatory dates wait for nothing.
  if (!activity.plain && calendar.position(pass_.dates(node).start) == placed.allowed)
    placed = {.allowed = placed.allowed, .is_fixed = true};
}

ResourceWait LevelledPass::wait_of(const Handover& handover) const {
  const Holding& from = resources_.holding(handover.from);
  const Index successor = resources_.holding(handover.to).task;
  const Instant release = release_of(from);
  const WorkTime length = position_for(handover, release) - placed_[successor].allowed;
  return {from.task, successor, from.resource, release, length, length == placed_[successor].wait};
}

std::vector<Index> LevelledPass::driving_tasks(Instant finish) const {
  const auto on_top = [&](Index task) { return placed_[task].on_top; };
  const auto waited_for = [&](Index task, std::vector<Index>& holders) {
    for (const Handover& handover : resources_.into(task)) {
      if (const ResourceWait wait = wait_of(handover); wait.is_driving) holders.push_back(wait.predecessor);
    }
  };
  return ifcplan::driving_tasks(*network_, pass_, finish, {on_top, waited_for});
}

}  // namespace ifcplan
