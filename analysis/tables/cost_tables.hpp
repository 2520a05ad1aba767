#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analysis/tables/result.hpp"
#include "cost/report.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// Adds the cost headlines, warnings and tables to a schedule_result, and the cost columns to its `tasks`.
/// All three must outlive the result.
void add_cost_tables(Result& result, const Project& project, const Schedule& schedule, const CostReport& costs);

/// For `explain --cost`: adds the table `cost_tree`, how the cost item or task that `word` names got its amount, and
/// makes it the main one. Throws InputError for a word that names nothing, or several.
void add_cost_explanation(Result& result, const Project& project, const Schedule& schedule, const CostOptions& options,
                          std::string_view word);

/// A quantity or rate with all its digits; but a quotient that never ends is cut to ten places.
std::optional<Decimal> shown_figure(const std::optional<Decimal>& figure);

/// For sentences: `1,250.00 EUR`.
std::string money_text(const Decimal& amount, std::string_view currency = {});

}  // namespace ifcplan
