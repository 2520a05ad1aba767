#pragma once

#include <vector>

#include "model/bill.hpp"
#include "model/project.hpp"

namespace ifcplan::cost {

/// Which tasks each cost item is spent on.
class ItemTasks {
 public:
  explicit ItemTasks(const Project& project);

  /// The item whose tasks these are: itself, or its nearest ancestor that has some. None if it reaches no task.
  [[nodiscard]] Index source(Index item) const { return source_[item]; }
  /// The tasks that the item controls, else those of its resources, else those that build its elements.
  [[nodiscard]] std::vector<Index> own(Index item) const;
  /// `tasks` once each, without external ones and those that are under another of them.
  [[nodiscard]] std::vector<Index> outermost(std::vector<Index> tasks) const;

 private:
  const Project& project_;
  std::vector<Index> source_;
};

}  // namespace ifcplan::cost
