#include "engine/levelling/bookings.hpp"

#include <algorithm>

namespace ifcplan::levelling {

/// A calendar, or its mirror image with instants and positions negated.
class Bookings::Clock {
 public:
  Clock(const WorkCalendar& calendar, bool mirrored) : calendar_(&calendar), mirrored_(mirrored) {}

  [[nodiscard]] Tick position(Tick time) const {
    return mirrored_ ? -calendar_->position(Instant{-time}).seconds : calendar_->position(Instant{time}).seconds;
  }
  [[nodiscard]] Tick finish_at(Tick position) const {
    return mirrored_ ? -calendar_->start_at(WorkTime{-position}).seconds
                     : calendar_->finish_at(WorkTime{position}).seconds;
  }

 private:
  const WorkCalendar* calendar_;
  bool mirrored_;
};

Bookings::Bookings(const Demands& demands, Direction direction)
    : demands_(&demands), mirrored_(direction == Direction::backward) {
  for (Index lane = 0; lane < demands.lanes.size(); ++lane) {
    const Pool& pool = demands.pools[demands.lanes[lane].pool];
    const std::vector<Supply>& supply = pool.supply;
    Profile& profile = profiles_.emplace_back(mirrored_ ? supply.back().units : supply.front().units);
    for (std::size_t step = 1; step < supply.size(); ++step) {
      const std::size_t from_end = supply.size() - step;
      if (!mirrored_) {
        profile.set_capacity(clock(lane).position(supply[step].from.seconds), supply[step].units);
      } else {
        // A backward pass only suggests an order, and must find room however far back it goes.
        profile.set_capacity(clock(lane).position(-supply[from_end].from.seconds),
                             from_end == 1 ? pool.peak : supply[from_end - 1].units);
      }
    }
  }
}

Bookings::Clock Bookings::clock(Index lane) const { return {*demands_->lanes[lane].calendar, mirrored_}; }

Bookings::Slot Bookings::slot_of(Index lane, Span dates) const {
  const WorkCalendar& calendar = *demands_->lanes[lane].calendar;
  const Tick start = calendar.position(dates.start).seconds;
  const Tick finish = calendar.position(dates.finish).seconds;
  return {mirrored_ ? -finish : start, finish - start};
}

Bookings::Slot Bookings::piece_of(const Demand& demand, Slot task) const {
  const Stretch stretch = demand.within(WorkTime{task.length});
  return {task.from + (mirrored_ ? task.length - stretch.to.seconds : stretch.from.seconds),
          (stretch.to - stretch.from).seconds};
}

Tick Bookings::wait(Index task, Span dates) const {
  const auto needs = demands_->of[task];
  const Slot wanted = slot_of(needs.front().lane, dates);
  Tick waited = 0;
  for (std::size_t at = 0, agreed = 0; agreed < needs.size(); at = at + 1 == needs.size() ? 0 : at + 1) {
    const Slot piece = piece_of(needs[at], {wanted.from + waited, wanted.length});
    const Tick fit = first_fit(needs[at], piece);
    if (fit == never) return never;
    agreed = fit == piece.from ? agreed + 1 : 1;
    waited += fit - piece.from;
  }
  return waited;
}

bool Bookings::has_room(const Demand& demand, Span dates) const {
  const Slot piece = piece_of(demand, slot_of(demand.lane, dates));
  return first_fit(demand, piece) == piece.from;
}

void Bookings::book(Index task, Span dates, Tick wait, int sign) {
  const auto needs = demands_->of[task];
  const Slot slot = slot_of(needs.front().lane, dates);
  for (const Demand& demand : needs) {
    const Slot piece = piece_of(demand, {slot.from + wait, slot.length});
    if (piece.length > 0) profiles_[demand.lane].take(piece.from, piece.from + piece.length, sign * demand.units);
  }
}

Tick Bookings::first_fit(const Demand& demand, Slot slot) const {
  if (slot.length <= 0) return slot.from;
  const bool is_shared = demands_->pools[demands_->lanes[demand.lane].pool].lanes > 1;
  for (;;) {
    const Tick fit = profiles_[demand.lane].first_fit(slot.from, slot.length, demand.units);
    if (!is_shared || fit == never) return fit;
    slot.from = past_last_clash(demand, {fit, slot.length});
    if (slot.from == fit) return fit;
  }
}

// Walks back from the end of the slot. It looks at the last second before each change of load, and follows nights and
// days off only where the lanes together would need too much.
Tick Bookings::past_last_clash(const Demand& demand, Slot slot) const {
  const Pool& pool = demands_->pools[demands_->lanes[demand.lane].pool];
  const Clock own = clock(demand.lane);
  const Tick begin = own.finish_at(slot.from + 1) - 1;
  for (Tick end = slot.from + slot.length; end > slot.from;) {
    const Tick time = own.finish_at(end);
    const Profile::Step& step = profiles_[demand.lane].at(end - 1);
    Units spare = step.free - demand.units;
    Units resting = 0;
    Tick load_changes = step.from > slot.from ? own.finish_at(step.from) : begin;
    Tick rest_began = begin;
    for (Index lane = pool.first_lane; lane < pool.first_lane + pool.lanes; ++lane) {
      const Clock other = clock(lane);
      const Tick first = other.position(begin);
      const Tick reached = other.position(time);
      if (lane == demand.lane || reached == first) continue;
      const Profile::Step& theirs = profiles_[lane].at(reached - 1);
      if (theirs.from > first) load_changes = std::max(load_changes, other.finish_at(theirs.from));
      if (theirs.load == 0) continue;
      const Tick last_worked = other.finish_at(reached);
      (last_worked == time ? spare : resting) -= theirs.load;
      if (last_worked != time) rest_began = std::max(rest_began, last_worked);
    }
    if (spare < 0) return end;
    end = own.position(spare + resting < 0 ? std::max(load_changes, rest_began) : load_changes);
  }
  return slot.from;
}

}  // namespace ifcplan::levelling
