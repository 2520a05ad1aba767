#pragma once

#include <vector>

#include "engine/levelling/demands.hpp"
#include "engine/levelling/profile.hpp"

namespace ifcplan::levelling {

enum class Direction : std::uint8_t { forward, backward };

constexpr Direction opposite(Direction direction) {
  return direction == Direction::forward ? Direction::backward : Direction::forward;
}

/// Who holds what, on any mix of calendars. Going backward, time runs in a mirror, so one rule serves both ways.
class Bookings {
 public:
  Bookings(const Demands& demands, Direction direction);

  /// The least shift of a task's `dates`, later or earlier by the direction, at which all its resources have room.
  /// It is `never` where a capacity that falls for good leaves none. The dates hold some work.
  [[nodiscard]] Tick wait(Index task, Span dates) const;
  [[nodiscard]] bool has_room(const Demand& demand, Span dates) const;
  /// For `dates` shifted by `wait`. A sign of -1 gives back.
  void book(Index task, Span dates, Tick wait = 0, int sign = 1);

  [[nodiscard]] const Profile& profile(Index lane) const { return profiles_[lane]; }

 private:
  class Clock;
  /// The working time of a task, as positions on its lanes' calendar.
  struct Slot {
    Tick from;
    Tick length;
  };

  [[nodiscard]] Clock clock(Index lane) const;
  [[nodiscard]] Slot slot_of(Index lane, Span dates) const;
  /// The part of a task's slot that a demand takes. Its length is not positive if it takes none.
  [[nodiscard]] Slot piece_of(const Demand& demand, Slot task) const;
  [[nodiscard]] Tick first_fit(const Demand& demand, Slot slot) const;
  [[nodiscard]] Tick past_last_clash(const Demand& demand, Slot slot) const;

  const Demands* demands_;
  bool mirrored_;
  std::vector<Profile> profiles_;  // by lane; each has the whole capacity, less its own tasks
};

}  // namespace ifcplan::levelling
