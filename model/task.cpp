#include "model/task.hpp"

#include <algorithm>

namespace ifcplan {

WorkTime Task::remaining() const {
  if (progress.actual_finish) return {};
  if (progress.remaining) return *progress.remaining;
  return progress.completion ? duration.times(1 - std::clamp(*progress.completion, 0.0, 1.0)) : duration;
}

std::string Task::label() const {
  if (name.empty() || name == id) return id.empty() ? key : id;
  return id.empty() ? name : id + " " + name;
}

}  // namespace ifcplan
