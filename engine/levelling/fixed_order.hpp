#pragma once

#include <memory>

#include "engine/levelled_pass.hpp"

namespace ifcplan {

/// A levelled plan carried out with other durations. One object serves one thread, and can run many times.
class FixedOrderPass {
 public:
  /// `plan` is the schedule of the network's project. Resource links alone prevent overloads only on one calendar and
  /// with constant capacities; with `guards_capacities` a task also waits wherever it finds no room.
  FixedOrderPass(const Network& network, const Schedule& plan, bool guards_capacities);
  ~FixedOrderPass();
  FixedOrderPass(const FixedOrderPass&) = delete;
  FixedOrderPass& operator=(const FixedOrderPass&) = delete;

  /// Gives the finish. See LevelledPass::run.
  Instant run(std::span<const WorkTime> remaining, std::span<const WorkTime> delays = {});
  /// Of the last run.
  [[nodiscard]] const LevelledPass& levelled() const { return levelled_; }
  /// Whether the task waited for room in the last run, beyond what its resource links ask.
  [[nodiscard]] bool waited_for_room(Index task) const;

 private:
  struct Guard;
  LevelledPass levelled_;
  std::unique_ptr<Guard> guard_;
};

}  // namespace ifcplan
