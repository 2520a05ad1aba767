#include "analysis/crash/tension.hpp"

#include <algorithm>
#include <queue>

#include "analysis/crash/max_flow.hpp"

namespace ifcplan::crashing {

Tension::Tension(std::vector<Arc> arcs, std::vector<std::int64_t> times)
    : arcs_(std::move(arcs)),
      times_(std::move(times)),
      flows_(arcs_.size()),
      sides_(times_.size()),
      distances_(times_.size(), unreached),
      places_(times_.size(), none) {
  for (Index index = 0; index < arcs_.size(); ++index) {
    const Arc& arc = arcs_[index];
    sides_[arc.from].push_back({arc.length, index, arc.to, true});
    sides_[arc.to].push_back({arc.length, index, arc.from, false});
    if (arc.price != Arc::binding) flow_left_ += arc.price;
  }
}

void Tension::pull_to(std::int64_t time) {
  while (flow_left_ > 0 && times_[end] > time) {
    const std::int64_t step = find_events_behind_cut(times_[end] - time);
    for (const Index event : reached_) times_[event] -= std::max<std::int64_t>(0, step - distances_[event]);
    if (distances_[origin] != unreached) add_flow();
  }
}

/// Dijkstra's method from the end, by slack, over the arcs that have room. Gives how far the end can move at the
/// present price, up to `farthest`. An event at a shorter distance must move by the difference.
std::int64_t Tension::find_events_behind_cut(std::int64_t farthest) {
  for (const Index event : reached_) distances_[event] = unreached;
  reached_ = {end};
  distances_[end] = 0;
  using Entry = std::pair<std::int64_t, Index>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> later;
  std::vector<Entry> now{{0, end}};  // most arcs have no slack, and need no heap
  while (!now.empty() || (!later.empty() && later.top().first <= farthest)) {
    const auto [distance, event] = now.empty() ? later.top() : now.back();
    now.empty() ? later.pop() : now.pop_back();
    if (distance > distances_[event] || event == origin) continue;
    for (const Side& side : sides_[event]) {
      if (distances_[side.other] <= distance) continue;
      const std::int64_t further = distance + (side.leaves ? -slack(event, side) : slack(event, side));
      if (further < distance || further > farthest || further >= distances_[side.other]) continue;
      if (room(side.arc, !side.leaves) == 0) continue;
      if (distances_[side.other] == unreached) reached_.push_back(side.other);
      distances_[side.other] = further;
      if (side.other == origin) farthest = further;
      further == distance ? now.push_back({further, side.other}) : later.push({further, side.other});
    }
  }
  return farthest;
}

/// Only events that the origin reaches without slack, and that in turn reach the end, can carry more.
void Tension::add_flow() {
  std::vector<Index> events{origin};
  places_[origin] = 0;
  for (std::size_t at = 0; at < events.size(); ++at) {
    for (const Side& side : sides_[events[at]]) {
      if (places_[side.other] != none || distances_[side.other] == unreached) continue;
      if (slack(events[at], side) != 0 || room(side.arc, side.leaves) == 0) continue;
      places_[side.other] = count_of(events);
      events.push_back(side.other);
    }
  }
  const Index source = count_of(events);
  std::vector<Pipe> pipes{{source, places_[origin], flow_left_, 0}};
  std::vector<Index> arcs;
  for (const Index event : events) {
    for (const Side& side : sides_[event]) {
      if (!side.leaves || places_[side.other] == none || slack(event, side) != 0) continue;
      pipes.push_back({places_[event], places_[side.other], room(side.arc, true), room(side.arc, false)});
      arcs.push_back(side.arc);
    }
  }
  const std::vector<std::int64_t> added = max_flow(source + 1, pipes, source, places_[end]);
  flow_left_ -= added.front();
  for (std::size_t at = 0; at < arcs.size(); ++at) flows_[arcs[at]] += added[at + 1];
  for (const Index event : events) places_[event] = none;
}

}  // namespace ifcplan::crashing
