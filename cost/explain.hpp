#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cost/options.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// A line of the tree behind an amount. Nothing in it is rounded.
struct CostLine {
  int depth = 0;
  std::string text;
  std::optional<Decimal> quantity;
  std::string unit;
  std::optional<Decimal> rate, amount;
};

/// An item's quantities, its values with their formulas, and the items directly under it.
std::vector<CostLine> explain_item_cost(const Project& project, const Schedule& schedule, const CostOptions& options,
                                        Index item);
/// A task's resources with their rates, its expenses and the tasks directly under it; then its share of the bill.
std::vector<CostLine> explain_task_cost(const Project& project, const Schedule& schedule, const CostOptions& options,
                                        Index task);

}  // namespace ifcplan
