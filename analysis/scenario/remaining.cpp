#include "analysis/scenario/remaining.hpp"

#include <algorithm>

namespace ifcplan {

WorkTime remaining_after(const Network& network, Index task, TypedDuration typed, const Selector& selector) {
  const Task& facts = network.project().tasks[task];
  const WorkTime left = facts.remaining();
  if (typed.unit == TypedDuration::Unit::percent) {
    return left.times(std::max(0.0, (typed.has_sign ? 1 : 0) + typed.amount / 100));
  }
  if (typed.elapsed && !facts.elapsed) {
    selector.refuse("task " + facts.label() + " runs in working time, so its duration cannot be elapsed time");
  }
  const WorkTime length = typed.length(day_length(network.project(), network.calendars(), task),
                                       network.activity(task).calendar->usual().week);
  const WorkTime change = typed.has_sign ? length : length - facts.duration;
  const double share = facts.duration.is_zero() ? 1 : std::min(1.0, left.hours() / facts.duration.hours());
  return std::max(WorkTime{}, left + change.times(share));
}

}  // namespace ifcplan
