#include "analysis/crash/linear_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "engine/constraint_rule.hpp"

namespace ifcplan::crashing {
namespace {

constexpr double tiny = 1e-9;
/// What the prices are scaled to, well within what Tension allows.
constexpr double sum_of_prices = 0x1p56;

}  // namespace

LinearModel::LinearModel(const Network& network, const Rehearsal& normal, const std::vector<Shortcut>& shortcuts)
    : network_(&network), normal_(&normal.pass()), levelled_(normal.levelled()), shortcuts_(&shortcuts) {
  choose_axis();
  time_events();
  for (const Node node : network.order()) {
    if (network.kind(node) == NodeKind::activity) add_activity(node);
    if (network.kind(node) == NodeKind::gate) add_constraints(node);
    if (network.kind(node) == NodeKind::gate || network.kind(node) == NodeKind::roll_up) add_edges(node);
  }
  add_durations();
  if (levelled_ != nullptr) add_levelling();
}

void LinearModel::choose_axis() {
  std::map<const WorkCalendar*, Index> counts;
  axis_ = &network_->calendars().at(network_->project().calendar);
  for (Index task = 0; task < network_->project().tasks.size(); ++task) {
    const Activity& activity = network_->activity(task);
    if (activity.kind != NodeKind::activity || activity.status == Status::complete) continue;
    if (++counts[activity.calendar] > counts[axis_]) axis_ = activity.calendar;
  }
}

bool LinearModel::is_on_axis(const WorkCalendar* calendar) const {
  const auto same_hours = [](const CalendarRules& a, const CalendarRules& b) {
    return a.working == b.working && a.exceptions == b.exceptions;
  };
  return calendar == axis_ || std::ranges::equal(calendar->rules(), axis_->rules(), same_hours);
}

void LinearModel::time_events() {
  // A summary that nothing binds has no dates, and any time before the rest will do for it.
  const std::int64_t long_before = position(network_->floor()) - 10'000 * 366 * seconds_per_day;
  times_.assign(start_of(network_->node_count()), long_before);
  times_[Tension::origin] = 0;
  for (const Node node : network_->order()) {
    if (network_->kind(node) == NodeKind::span) continue;
    const Span dates = normal_->dates(node);
    if (dates.start != long_ago && dates.start != far_future) times_[start_of(node)] = position(dates.start);
    if (dates.finish != long_ago) times_[finish_of(node)] = position(dates.finish);
    if (network_->kind(node) == NodeKind::activity && !network_->project().tasks[node].external) {
      times_[Tension::end] = std::max(times_[Tension::end], times_[finish_of(node)]);
    }
  }
}

/// Where a rule of the engine overrode the arc, it is cut down to what the normal schedule keeps.
void LinearModel::add(Index from, Index to, std::int64_t length) {
  const Node node = to / 2 - 1;
  if (levelled_ != nullptr && to > Tension::end && from / 2 != to / 2 && network_->kind(node) == NodeKind::activity) {
    length += levelled_->delay_on_top(node).seconds;
  }
  arcs_.push_back({from, to, std::min(length, times_[to] - times_[from])});
}

void LinearModel::add_bound(Index event, Instant date) { add(Tension::origin, event, position(date)); }

bool LinearModel::is_pinned(Index task) const {
  const Task& facts = network_->project().tasks[task];
  const auto is_fixed = [](const Constraint& each) { return is_mandatory(each.kind) && !each.advisory; };
  return facts.progress.actual_finish ||
         (!facts.progress.actual_start && (facts.held || std::ranges::any_of(facts.constraints, is_fixed)));
}

void LinearModel::add_activity(Index task) {
  const Project& project = network_->project();
  const Task& facts = project.tasks[task];
  const Span dates = normal_->dates(task);
  if (!facts.external) add(finish_of(task), Tension::end, 0);
  if (is_pinned(task)) {
    const auto fixes_finish = [](const Constraint& each) { return each.kind == ConstraintKind::mandatory_finish; };
    const bool by_finish = std::ranges::any_of(facts.constraints, fixes_finish);
    add_bound(end_of(task, !by_finish), by_finish ? dates.finish : dates.start);
    return;
  }
  if (!is_on_axis(network_->activity(task).calendar)) doubt_ = "tasks work on different calendars";
  const bool is_led = !network_->into(task).empty() && normal_->obeys_links(task);
  const auto leads_to_start = [](const Edge& edge) { return edge.link != none && to_start(edge.type); };
  if (facts.progress.actual_start) {
    const Instant resume = std::max(facts.progress.resume.value_or(long_ago), project.data_date.value_or(long_ago));
    add_bound(start_of(task), is_led && normal_->driver(task).cause == Cause::link
                                  ? std::max(resume, *facts.progress.actual_start)
                                  : dates.start);
  } else if (!project.rules.work_before_start || std::ranges::none_of(network_->into(task), leads_to_start)) {
    add_bound(start_of(task), network_->floor());
  }
  add_constraints(task);
  if (is_led) add_edges(task);
}

void LinearModel::add_constraints(Index task) {
  const Task& facts = network_->project().tasks[task];
  const bool has_started = facts.is_activity() && facts.progress.actual_start;
  if (facts.anchor && !has_started) add_bound(start_of(task), *facts.anchor);
  for (const Constraint& constraint : facts.constraints) {
    if (constraint.advisory || (has_started && on_start(constraint.kind))) continue;
    if (binds_early(constraint.kind)) add_bound(end_of(task, on_start(constraint.kind)), constraint.date);
    if (overrides_links(constraint.kind, network_->project().rules) ||
        constraint.kind == ConstraintKind::expected_finish) {
      doubt_ = "a constraint overrides links";
    }
  }
}

void LinearModel::add_edges(Node node) {
  bool has_first = false;
  for (const Edge& edge : network_->into(node)) {
    if (edge.link != none) {
      add_link(node, edge);
      continue;
    }
    add(finish_of(edge.other), finish_of(node), 0);
    // A summary starts with whichever task is first. That is no linear rule, so it is tied to the one that is now.
    if (network_->kind(node) != NodeKind::roll_up ||
        (normal_->offered(edge.other).start == normal_->dates(node).start && !std::exchange(has_first, true))) {
      add(start_of(edge.other), start_of(node), 0);
    }
  }
}

void LinearModel::add_link(Node node, const Edge& edge) {
  const Node before = edge.other;
  const bool leaves_start = from_start(edge.type);
  const Index to = end_of(node, to_start(edge.type));
  const Instant bound = normal_->earliest(edge, before);
  const bool is_activity = network_->kind(before) == NodeKind::activity;
  const Status status = is_activity ? network_->activity(before).status : Status::not_started;
  const bool is_actual = status == Status::complete || (status == Status::in_progress && leaves_start);
  if (is_actual) {
    const Instant relay = normal_->relay(before);
    if (relay != long_ago && position(relay) > position(network_->floor())) doubt_ = "work was done out of sequence";
    return add_bound(to, bound);
  }
  if (edge.has_ratio) doubt_ = "a lag is a share of a duration";
  if (!is_activity && leaves_start) doubt_ = "a link runs from the start of a summary";
  if (!edge.lag.is_zero() && !is_on_axis(edge.lag_calendar)) doubt_ = "lags run on another calendar";
  add(end_of(before, leaves_start), to, position(bound) - times_[end_of(before, leaves_start)]);
}

void LinearModel::add_durations() {
  const Index tasks = count_of(network_->project().tasks);
  std::vector<std::int64_t> reach_of(tasks);
  std::vector<double> prices;  // for each hour on the axis
  for (const Shortcut& shortcut : *shortcuts_) {
    const WorkCalendar& calendar = *network_->activity(shortcut.task).calendar;
    const double pace = axis_->usual().week.hours() / std::max(calendar.usual().week.hours(), tiny);
    const std::int64_t length = times_[finish_of(shortcut.task)] - times_[start_of(shortcut.task)];
    reach_.push_back(
        std::min(length, is_on_axis(&calendar) ? shortcut.most.seconds : shortcut.most.times(pace).seconds));
    reach_of[shortcut.task] = reach_.back();
    prices.push_back(
        reach_.back() == 0 ? 0 : shortcut.cost_per_hour() * shortcut.most.hours() / WorkTime{reach_.back()}.hours());
  }
  const double all_prices = std::accumulate(prices.begin(), prices.end(), tiny);
  for (std::size_t at = 0; at < reach_.size(); ++at) {
    if (reach_[at] == 0) continue;
    const Index task = (*shortcuts_)[at].task;
    // Whole numbers keep the flow exact. Even what is free has a price, so that nothing is shortened in vain.
    arcs_.push_back({start_of(task), finish_of(task), times_[finish_of(task)] - times_[start_of(task)],
                     std::llround(prices[at] / all_prices * sum_of_prices) + 1});
  }
  for (Index task = 0; task < tasks; ++task) {
    if (network_->kind(task) != NodeKind::activity) continue;
    const std::int64_t length = times_[finish_of(task)] - times_[start_of(task)];
    add(start_of(task), finish_of(task), length - reach_of[task]);
    add(finish_of(task), start_of(task), -length);
  }
}

void LinearModel::add_levelling() {
  doubt_ = "the order of tasks on each resource is kept";
  for (const Handover& handover : levelled_->resources().all()) {
    const ResourceWait wait = levelled_->wait_of(handover);
    if (is_pinned(wait.successor)) continue;
    const Holding& from = levelled_->resources().holding(handover.from);
    const Holding& to = levelled_->resources().holding(handover.to);
    // A piece that ends before its task does keeps its distance from the start when the task is shortened.
    const Index event = end_of(from.task, from.stretch.to != Stretch::open_end);
    const std::int64_t lead = position(span_of(*network_, *normal_, to).start) - times_[start_of(to.task)];
    add(event, start_of(to.task), position(wait.release) - times_[event] - lead);
  }
  const std::vector<Task>& tasks = network_->project().tasks;
  for (Index task = 0; task < tasks.size(); ++task) {
    if (!tasks[task].levelled_start || !tasks[task].is_activity() || tasks[task].progress.actual_start) continue;
    add_bound(start_of(task), *tasks[task].levelled_start);
  }
}

Savings LinearModel::savings_of(const Tension& tension) const {
  Savings savings(reach_.size());
  for (std::size_t at = 0; at < reach_.size(); ++at) {
    const Shortcut& shortcut = (*shortcuts_)[at];
    const Index start = start_of(shortcut.task);
    const Index finish = finish_of(shortcut.task);
    WorkTime saved{times_[finish] - times_[start] - (tension.time_of(finish) - tension.time_of(start))};
    if (!saved.is_zero() && !doubt_.empty()) {
      const double days = saved.hours() * shortcut.most.hours() / WorkTime{reach_[at]}.hours() / shortcut.day.hours();
      saved = std::min(shortcut.most, shortcut.day.times(std::ceil(days - 1e-6)));
    }
    savings[at] = saved;
  }
  return savings;
}

}  // namespace ifcplan::crashing
