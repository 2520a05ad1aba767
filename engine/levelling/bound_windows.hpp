#pragma once

#include "engine/levelling/logic.hpp"

namespace ifcplan::levelling {

/// A piece of a task that can wait, on one lane. It starts `offset` after its item.
struct Claim {
  Index item = none;
  Tick offset = 0;
  Tick length = 0;
  Units units = 0;
};

/// By lane.
std::vector<std::vector<Claim>> claims_of(const Logic& logic);

/// The starts that each item may have if the project is to end by a given date. Each rule rules out only starts that
/// no such schedule has, so a window that closes refutes the date.
///
/// Links narrow the windows through the calendars. Then, on each lane: a task with little float is sure to be at work
/// in the middle of its window, and others must find room beside that; and of two tasks that do not fit side by side,
/// if one cannot go first, the other does.
class StartWindows {
 public:
  /// Positions on the item's ruler.
  struct Window {
    Tick first = 0;
    Tick last = 0;
  };

  StartWindows(const Logic& logic, const std::vector<std::vector<Claim>>& claims);

  /// By links alone. This and `narrow` are false once a window has closed.
  bool open(Instant finish);
  /// Applies all rules until nothing changes or `effort` is used up. It takes off the nanoseconds that it should take.
  bool narrow(double& effort);
  [[nodiscard]] bool can_narrow(double effort) const { return effort >= cost_of_round_; }

  std::vector<Window> of;  // by item

 private:
  bool follow_links_forward();
  bool follow_links_backward();
  bool avoid_sure_work(Index lane, Direction direction);
  void order_pairs(Index lane);
  void start_from(Index item, Tick first);
  void start_by(Index item, Tick last);

  const Logic& logic_;
  const std::vector<std::vector<Claim>>& claims_;
  std::array<Bookings, 2> settled_;  // by direction
  double cost_of_round_ = 0;
  bool changed_ = false;
};

}  // namespace ifcplan::levelling
