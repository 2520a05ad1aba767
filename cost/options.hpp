#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "calendar/period.hpp"
#include "model/project.hpp"

namespace ifcplan {

/// The two views of one job. They are never added.
enum class CostBasis : std::uint8_t { items, tasks };

enum class Rounding : std::uint8_t { total, line };

enum class Breakdown : std::uint8_t { wbs, category, resource };

/// How the work is paid for: valued at the end of each month, and paid later, less retention.
struct PaymentTerms {
  Decimal retention;  // 0.05 is 5%; released with the last valuation
  int delay_days = 0;
  double discount_rate = 0;  // a year; 0.08 is 8%
};

struct CostOptions {
  std::optional<CostBasis> basis;  // by default the bill where one is priced, else the tasks
  Rounding rounding = Rounding::total;
  std::optional<Date> price_date;
  std::vector<std::string> conditions;

  // A study's time-related costs.
  Decimal overhead_per_day;
  Decimal penalty_per_day;
  std::optional<Instant> deadline;

  // These change no total.
  Period period = Period::month;
  std::optional<Breakdown> flow_by;  // also splits each period
  std::optional<PaymentTerms> terms;
  std::optional<Baseline> baseline;  // in place of the project's first
  /// If that baseline had a bill of its own: the share of each of its tasks, with all that is under it.
  std::vector<Decimal> baseline_bill;
};

}  // namespace ifcplan
