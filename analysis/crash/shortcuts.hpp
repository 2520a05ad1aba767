#pragma once

#include <memory>
#include <vector>

#include "analysis/crash/crash.hpp"
#include "engine/levelling/fixed_order.hpp"

namespace ifcplan::crashing {

/// What can be bought of one task.
struct Shortcut {
  Index task = none;
  WorkTime most;
  WorkTime day;
  Decimal cost_per_day;

  [[nodiscard]] Decimal cost_of(WorkTime saved) const {
    return (cost_per_day * Decimal(saved.seconds) / Decimal(day.seconds)).rounded();
  }
  [[nodiscard]] double cost_per_hour() const { return cost_per_day.to_double() / day.hours(); }
};

/// The dearest first. Throws InputError, with the line of the study, for an offer that fits no task.
std::vector<Shortcut> shortcuts_of(const Network& network, const std::vector<CrashOffer>& offers,
                                   Diagnostics& warnings);

/// The time saved on each shortcut.
using Savings = std::vector<WorkTime>;

/// The real engine, run with shortened tasks. One object serves one thread.
class Rehearsal {
 public:
  Rehearsal(const Network& network, const Schedule& plan, const std::vector<Shortcut>& shortcuts, bool level);

  /// Gives the finish.
  Instant run(const Savings& savings);
  [[nodiscard]] const ForwardPass& pass() const { return levelled_ ? levelled_->levelled().pass() : forward_; }
  /// Null unless the plan is levelled.
  [[nodiscard]] const LevelledPass* levelled() const { return levelled_ ? &levelled_->levelled() : nullptr; }
  /// Undoes, dearest first and by whole days, every saving that the finish does not need. Gives the finish.
  Instant give_back(Savings& savings);
  /// The project with those durations, and with a levelled start where they leave no room. Its tasks take the same
  /// effort.
  Project project_with(const Savings& savings);

 private:
  const Network* network_;
  const std::vector<Shortcut>* shortcuts_;
  ForwardPass forward_;
  std::unique_ptr<FixedOrderPass> levelled_;
  std::vector<WorkTime> remaining_;
};

}  // namespace ifcplan::crashing
