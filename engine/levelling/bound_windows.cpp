#include "engine/levelling/bound_windows.hpp"

#include <algorithm>

#include "engine/levelling/calendar_placer.hpp"

namespace ifcplan::levelling {

std::vector<std::vector<Claim>> claims_of(const Logic& logic) {
  std::vector<std::vector<Claim>> claims(logic.lane_rulers.size());
  for (Job job = 0; job < logic.problem.size(); ++job) {
    if (!logic.problem.can_wait[logic.items[job].node]) continue;
    for (const Demand& demand : logic.demands(job)) {
      const Stretch piece = demand.within(WorkTime{logic.items[job].length});
      if (piece.is_empty()) continue;
      claims[demand.lane].push_back({job, piece.from.seconds, (piece.to - piece.from).seconds, demand.units});
    }
  }
  return claims;
}

StartWindows::StartWindows(const Logic& logic, const std::vector<std::vector<Claim>>& claims)
    : of(logic.items.size()),
      logic_(logic),
      claims_(claims),
      settled_{settled_bookings(logic.problem, Direction::forward),
               settled_bookings(logic.problem, Direction::backward)} {
  constexpr double per_arc = 60;
  constexpr double per_claim = 200;
  constexpr double per_pair = 2;
  cost_of_round_ = per_arc * static_cast<double>(1 + logic.into.all().size());
  for (const std::vector<Claim>& own : claims) {
    const auto count = static_cast<double>(own.size());
    cost_of_round_ += count * (per_claim + per_pair * count);
  }
}

void StartWindows::start_from(Index item, Tick first) {
  if (first <= of[item].first) return;
  of[item].first = first;
  changed_ = true;
}

void StartWindows::start_by(Index item, Tick last) {
  if (last >= of[item].last) return;
  of[item].last = last;
  changed_ = true;
}

bool StartWindows::open(Instant finish) {
  std::vector<Tick> ends;
  for (const Ruler& ruler : logic_.rulers) ends.push_back(ruler.position(finish));
  for (Index index = 0; index < of.size(); ++index) {
    const Logic::Item& item = logic_.items[index];
    of[index] = {item.head, item.ends_project ? ends[item.ruler] - item.length : never};
  }
  return follow_links_backward();
}

bool StartWindows::follow_links_forward() {
  for (const Index index : logic_.order) {
    const Logic::Item& item = logic_.items[index];
    Tick least = item.cap;
    for (const Logic::Arc& arc : logic_.into[index]) {
      const Tick end = of[arc.from].first + (arc.from_start ? 0 : logic_.items[arc.from].length);
      const Tick start = logic_.earliest(arc, end) - (arc.to_start ? 0 : item.length);
      least = std::min(least, start);
      if (item.kind != Logic::Kind::first_start && !arc.lag_varies) start_from(index, start);
    }
    if (item.kind == Logic::Kind::first_start) start_from(index, least);
    if (of[index].first > of[index].last) return false;
  }
  return true;
}

bool StartWindows::follow_links_backward() {
  for (auto index = logic_.order.rbegin(); index != logic_.order.rend(); ++index) {
    for (const Logic::Arc& arc : logic_.out_of[*index]) {
      const Logic::Item& to = logic_.items[arc.to];
      // Any one of its tasks can start a summary.
      if (to.kind == Logic::Kind::first_start || arc.lag_varies || of[arc.to].last == never) continue;
      const Tick end = logic_.latest(arc, of[arc.to].last + (arc.to_start ? 0 : to.length));
      start_by(*index, end - (arc.from_start ? 0 : logic_.items[*index].length));
    }
    if (of[*index].first > of[*index].last) return false;
  }
  return true;
}

// Going backward the profile runs in a mirror, where a claim's first start is its last end.
bool StartWindows::avoid_sure_work(Index lane, Direction direction) {
  const bool forward = direction == Direction::forward;
  const Tick zero = logic_.rulers[logic_.lane_rulers[lane]].zero();
  Profile profile = settled_.at(forward ? 0 : 1).profile(lane);
  const std::vector<Claim>& claims = claims_[lane];
  std::vector<Window> starts;
  const auto book = [&](std::size_t at, Units sign) {
    const Tick sure_to = starts[at].first + claims[at].length;
    if (starts[at].last < sure_to) profile.take(starts[at].last, sure_to, sign * claims[at].units);
  };
  for (const Claim& claim : claims) {
    const Window own{zero + of[claim.item].first + claim.offset, zero + of[claim.item].last + claim.offset};
    if (own.first > own.last) return false;
    starts.push_back(forward ? own : Window{-own.last - claim.length, -own.first - claim.length});
    book(starts.size() - 1, 1);
  }
  for (std::size_t at = 0; at < claims.size(); ++at) {
    const Claim& claim = claims[at];
    book(at, -1);
    const Tick fit = profile.first_fit(starts[at].first, claim.length, claim.units);
    book(at, 1);
    if (fit > starts[at].last) return false;
    if (forward) {
      start_from(claim.item, fit - zero - claim.offset);
    } else {
      start_by(claim.item, -fit - claim.length - zero - claim.offset);
    }
  }
  return true;
}

void StartWindows::order_pairs(Index lane) {
  const Demands& demands = logic_.problem.demands;
  const Units peak = demands.pools[demands.lanes[lane].pool].peak;
  for (const Claim& later : claims_[lane]) {
    for (const Claim& earlier : claims_[lane]) {
      if (later.units + earlier.units <= peak || later.item == earlier.item) continue;
      if (of[later.item].first + later.offset + later.length <= of[earlier.item].last + earlier.offset) continue;
      const Tick gap = earlier.offset + earlier.length - later.offset;
      start_from(later.item, of[earlier.item].first + gap);
      start_by(earlier.item, of[later.item].last - gap);
    }
  }
}

bool StartWindows::narrow(double& effort) {
  for (changed_ = true; changed_ && can_narrow(effort);) {
    effort -= cost_of_round_;
    if (!follow_links_forward() || !follow_links_backward()) return false;
    changed_ = false;
    for (Index lane = 0; lane < claims_.size(); ++lane) {
      order_pairs(lane);
      if (!avoid_sure_work(lane, Direction::forward) || !avoid_sure_work(lane, Direction::backward)) return false;
    }
  }
  return true;
}

}  // namespace ifcplan::levelling
