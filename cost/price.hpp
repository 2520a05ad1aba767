#pragma once

#include <vector>

#include "cost/report.hpp"
#include "engine/schedule.hpp"

// All of these throw InputError, naming the item, for a formula that loops, a division by zero, units that do not
// convert and a missing exchange rate. They may run on several threads at once.
namespace ifcplan {

/// Everything: the bill, tasks and resources, cash flow and earned value.
CostReport price(const Project& project, const Schedule& schedule, const CostOptions& options = {});

/// The totals alone, which is much quicker.
CostTotals total_cost(const Project& project, const Schedule& schedule, const CostOptions& options = {});

/// For each calendar day that the span touches.
Decimal overhead_for(Span project_dates, const CostOptions& options);
/// For each calendar day, or part of one, past the deadline.
Decimal penalty_for(Instant finish, const CostOptions& options);

/// How the total of the basis answers to durations, for simulation. Overhead and penalty are not in it.
struct CostSlopes {
  double total = 0;
  /// For each task, without what is under it: its part of the total, and what one more working hour adds.
  /// Summaries and levels of effort can have both, such as a site overhead charged by the week.
  std::vector<double> amount, per_hour;
};
CostSlopes cost_slopes(const Project& project, const Schedule& schedule, const CostOptions& options = {});

}  // namespace ifcplan
