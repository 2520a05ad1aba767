#pragma once

#include <memory>

#include "engine/forward_pass.hpp"

namespace ifcplan {

/// A forward pass that keeps within capacities, taking the tasks in the order of a schedule's starts: a levelled plan
/// carried out with other durations. One object serves one thread, and can run many times.
class FixedOrderPass {
 public:
  FixedOrderPass(const Network& network, const Schedule& plan);
  ~FixedOrderPass();
  FixedOrderPass(const FixedOrderPass&) = delete;
  FixedOrderPass& operator=(const FixedOrderPass&) = delete;

  /// Gives the finish. `input.delays` are waits of the tasks' own, before any for resources.
  Instant run(const PassInput& input = {});
  /// The dates of the last run; its `finish()` is not set.
  [[nodiscard]] const ForwardPass& pass() const;
  /// How long a task waited for resources in the last run.
  [[nodiscard]] WorkTime wait(Index task) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ifcplan
