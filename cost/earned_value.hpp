#pragma once

#include <optional>
#include <vector>

#include "cost/bill_charges.hpp"
#include "cost/timeline.hpp"

namespace ifcplan::cost {

/// What has been spent up to the data date, as far as the file says.
struct Actuals {
  std::vector<std::optional<Decimal>> of_assignment;
  std::vector<std::optional<Decimal>> of_task;  // without what is under it
  std::vector<Outlay> outlays;
};
Actuals actual_costs(const Project& project, const Schedule& schedule, const CostOptions& options,
                     const TaskCosts& tasks, Diagnostics& warnings);

/// What one view of the job was to cost, and when.
struct Budget {
  bool has_baseline = false;
  std::vector<Charge> charges;
  std::vector<Outlay> outlays;  // one for each charge; only with a baseline
};
/// Without a baseline it is `current`. With one, the job priced on the baseline's dates, and fitted to its costs.
Budget budget_of(const Project& project, const Schedule& schedule, const CostOptions& options, CostBasis view,
                 const std::vector<Charge>& current, Diagnostics& warnings);

struct Earnings {
  std::vector<EarnedValue> nodes;  // the project, then each summary
  std::vector<Outlay> outlays;     // what has been earned, over the time that it took
};
/// `actuals` is null in the view of the bill, which has none.
Earnings earned_value(const Project& project, const Schedule& schedule, const Budget& budget, const Actuals* actuals,
                      Diagnostics& warnings);

/// From a task's start to its finish or the data date, whichever is first.
Span worked_dates(const Project& project, const Schedule& schedule, Index task);

}  // namespace ifcplan::cost
