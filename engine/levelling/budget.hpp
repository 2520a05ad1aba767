#pragma once

#include <chrono>

#include "engine/levelling/level.hpp"

namespace ifcplan::levelling {

/// How much of a search is spent. Only the caller's thread may `spend` and `report`.
class Budget {
 public:
  /// The clock starts here. The options must outlive it.
  explicit Budget(const LevellingOptions& options);
  /// Sets the effort where the options leave it open, from the nanoseconds that one schedule should take.
  void plan(double cost, std::size_t tasks, Index threads, std::int64_t least_effort);

  void spend(std::int64_t schedules) { spent_ += schedules; }
  /// `pending` schedules have been tried but not yet spent.
  void report(Instant finish, std::int64_t pending = 0) const;

  [[nodiscard]] std::int64_t spent() const { return spent_; }
  /// How many schedules the whole search should get to.
  [[nodiscard]] double expected() const { return expected_; }
  /// The schedules that may still be tried before `share` of the budget is gone.
  [[nodiscard]] std::int64_t left(double share = 1) const;
  /// Of the effort or the time, whichever is further gone.
  [[nodiscard]] double share() const;
  /// Of the time alone; 1 once the search is told to stop.
  [[nodiscard]] double time_share() const;
  [[nodiscard]] bool interrupted() const { return options_->stop != nullptr && *options_->stop; }

 private:
  const LevellingOptions* options_;
  std::chrono::steady_clock::time_point began_;
  std::int64_t effort_;
  std::int64_t spent_ = 0;
  double expected_ = 0;
};

}  // namespace ifcplan::levelling
