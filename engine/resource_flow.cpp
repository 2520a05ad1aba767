#include "engine/resource_flow.hpp"

#include <algorithm>
#include <deque>
#include <queue>
#include <set>
#include <utility>

#include "base/parallel.hpp"

namespace ifcplan {
namespace {

/// How far back through the logic a task looks for units.
constexpr std::size_t most_predecessors_asked = 12;
/// Shifts repeat, so the first years show which of them meet.
constexpr ElapsedTime longest_look_at_shifts{800 * seconds_per_day};

using CalendarSet = std::vector<const WorkCalendar*>;

/// The largest sets of calendars that work at the same time, as a flag for each calendar. Day and night shifts are
/// in different sets, as they share a crane without waiting for each other.
std::vector<std::vector<bool>> simultaneous_sets(const CalendarSet& calendars, Span window) {
  if (calendars.size() == 1) return {{true}};
  window.finish = std::min(window.finish, window.start + longest_look_at_shifts);
  std::vector<std::pair<Instant, Index>> changes;
  for (Index calendar = 0; calendar < calendars.size(); ++calendar) {
    for (const Span& span : calendars[calendar]->working_spans(window)) {
      changes.insert(changes.end(), {{span.start, calendar}, {span.finish, calendar}});
    }
  }
  std::ranges::sort(changes);
  std::set<std::vector<bool>> seen;
  std::vector<bool> at_work(calendars.size());
  std::vector<bool> has_not_worked(calendars.size(), true);
  for (std::size_t at = 0; at < changes.size(); ++at) {
    at_work[changes[at].second].flip();
    has_not_worked[changes[at].second] = false;
    if (at + 1 < changes.size() && changes[at + 1].first != changes[at].first) seen.insert(at_work);
  }
  // A set sorts after all that it contains.
  std::vector<std::vector<bool>> largest;
  for (auto set = seen.rbegin(); set != seen.rend(); ++set) {
    const auto contains_it = [&](const std::vector<bool>& other) {
      return std::ranges::equal(*set, other, [](bool own, bool others) { return others || !own; });
    };
    if (std::ranges::none_of(largest, contains_it)) largest.push_back(*set);
  }
  if (largest.empty()) return {has_not_worked};
  for (std::vector<bool>& set : largest) {
    for (Index calendar = 0; calendar < set.size(); ++calendar)
      set[calendar] = set[calendar] || has_not_worked[calendar];
  }
  return largest;
}

class UnitFlow {
 public:
  /// `idle` is by holding and all zero. Only the entries of the resource that is followed are used.
  UnitFlow(const Network& network, const Lists<Holding>& holdings, const std::vector<Span>& spans,
           std::span<Units> idle)
      : network_(network), holdings_(holdings), spans_(spans), idle_(idle) {}

  /// `users` hold the resource, and are in order of start.
  void follow(const Resource& resource, std::span<const Index> users, std::vector<Handover>& handovers) {
    using Release = std::pair<Instant, Index>;
    std::priority_queue<Release, std::vector<Release>, std::greater<>> at_work;
    const Units peak = available_units(std::ranges::max(resource.capacity, {}, &CapacityStep::units).units);
    const auto need_of = [&](Index user) { return std::min(holdings_.all()[user].units, peak); };
    auto step = resource.capacity.begin();
    Units capacity = 0;
    unused_ = 0;
    for (const Index user : users) {
      for (; !at_work.empty() && at_work.top().first <= spans_[user].start; at_work.pop()) {
        idle_[at_work.top().second] = need_of(at_work.top().second);
        released_.push_back(at_work.top().second);
      }
      for (; step != resource.capacity.end() && step->from <= spans_[user].start; ++step) {
        unused_ += available_units(step->units) - std::exchange(capacity, available_units(step->units));
      }
      while (unused_ < 0 && oldest() != none) unused_ += take_from(oldest(), -unused_);
      supply(user, need_of(user), handovers);
      at_work.emplace(spans_[user].finish, user);
    }
    for (; !released_.empty(); released_.pop_front()) idle_[released_.front()] = 0;
  }

 private:
  Index oldest() {
    while (!released_.empty() && idle_[released_.front()] == 0) released_.pop_front();
    return released_.empty() ? none : released_.front();
  }

  Units take_from(Index holder, Units wanted) {
    const Units taken = std::min(wanted, idle_[holder]);
    idle_[holder] -= taken;
    return taken;
  }

  void supply(Index user, Units need, std::vector<Handover>& handovers) {
    const Units fresh = std::clamp<Units>(unused_, 0, need);
    unused_ -= fresh;
    need -= fresh;
    const bool can_wait = status_of(network_, holdings_.all()[user]) == Status::not_started;
    const auto take = [&](Index holder) {
      if (need == 0) return;
      need -= take_from(holder, need);
      if (can_wait) handovers.push_back({holder, user});
    };
    if (need > 0 && oldest() != none) std::ranges::for_each(idle_predecessors(user), take);
    while (need > 0 && oldest() != none) take(oldest());
    unused_ -= need;
  }

  /// The holders of idle units that the task follows finish to start, the earliest first.
  const std::vector<Index>& idle_predecessors(Index user) {
    const Holding& own = holdings_.all()[user];
    holders_.clear();
    asked_ = {own.task};
    for (std::size_t at = 0; at < asked_.size(); ++at) {
      for (const Edge& edge : network_.into(asked_[at])) {
        const bool is_after = edge.type == LinkType::finish_start && edge.lag >= WorkTime{};
        if (!is_after || asked_.size() > most_predecessors_asked || std::ranges::count(asked_, edge.other) > 0)
          continue;
        asked_.push_back(edge.other);
      }
      if (network_.kind(asked_[at]) != NodeKind::activity) continue;
      for (const Holding& holding : holdings_[asked_[at]]) {
        const auto place = static_cast<Index>(&holding - holdings_.all().data());
        if (holding.resource == own.resource && idle_[place] > 0) holders_.push_back(place);
      }
    }
    std::ranges::sort(holders_, {}, [&](Index holder) { return std::pair(spans_[holder].finish, holder); });
    return holders_;
  }

  const Network& network_;
  const Lists<Holding>& holdings_;
  const std::vector<Span>& spans_;
  /// Negative where more is out than there is: after a fall of capacity, an overload, or a Saturday job within a task
  /// that rests on Saturdays. The units that come back first make that good.
  Units unused_ = 0;
  std::span<Units> idle_;       // by holding: what it has given back and nobody has taken
  std::deque<Index> released_;  // holdings, in order of finish
  std::vector<Node> asked_;
  std::vector<Index> holders_;
};

/// The holdings of one resource, each with its start.
using Starts = std::vector<std::pair<Instant, Index>>;

std::vector<Handover> flow_of(const Network& network, const Lists<Holding>& holdings, const std::vector<Span>& spans,
                              Starts& starts, std::span<Units> idle) {
  if (starts.empty()) return {};
  std::ranges::sort(starts);
  CalendarSet calendars;
  std::vector<Index> calendar_of;
  Span window{starts.front().first, long_ago};
  for (const auto& [start, user] : starts) {
    const WorkCalendar* calendar = network.activity(holdings.all()[user].task).calendar;
    calendar_of.push_back(static_cast<Index>(std::ranges::find(calendars, calendar) - calendars.begin()));
    if (calendar_of.back() == calendars.size()) calendars.push_back(calendar);
    window.finish = std::max(window.finish, spans[user].finish);
  }
  const Resource& resource = network.project().resources[holdings.all()[starts.front().second].resource];
  UnitFlow flow(network, holdings, spans, idle);
  std::vector<Handover> handovers;
  const std::vector<std::vector<bool>> sets = simultaneous_sets(calendars, window);
  for (const std::vector<bool>& set : sets) {
    std::vector<Index> users;
    for (std::size_t at = 0; at < starts.size(); ++at) {
      if (set[calendar_of[at]]) users.push_back(starts[at].second);
    }
    flow.follow(resource, users, handovers);
  }
  if (sets.size() > 1) {
    std::ranges::sort(handovers);
    handovers.erase(std::ranges::unique(handovers).begin(), handovers.end());
  }
  return handovers;
}

}  // namespace

std::vector<Handover> resource_flow(const Network& network, const Lists<Holding>& holdings,
                                    const std::vector<Span>& spans) {
  const std::vector<Resource>& resources = network.project().resources;
  std::vector<Starts> starts(resources.size());
  for (Index place = 0; place < spans.size(); ++place) {
    const Index resource = holdings.all()[place].resource;
    if (spans[place].start < spans[place].finish && !resources[resource].capacity.empty()) {
      starts[resource].emplace_back(spans[place].start, place);
    }
  }

  std::vector<std::vector<Handover>> flows(resources.size());
  std::vector<Units> idle(spans.size());
  const auto follow = [&](std::size_t at) { flows[at] = flow_of(network, holdings, spans, starts[at], idle); };
  for_each_in_parallel(resources.size(), follow, threads_for(spans.size()));
  std::vector<Handover> handovers;
  for (const std::vector<Handover>& flow : flows) handovers.insert(handovers.end(), flow.begin(), flow.end());
  return handovers;
}

}  // namespace ifcplan
