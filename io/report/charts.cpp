#include "io/report/charts.hpp"

#include <algorithm>
#include <array>

#include "io/report/cell_text.hpp"

namespace ifcplan::report {
namespace {

constexpr std::size_t ranked_rows = 12;

/// Unknown where the table, the column or the row is missing.
Cell cell_of(const Table* table, std::string_view name, std::size_t row = 0) {
  const Column* column = table != nullptr && row < table->rows ? table->column(name) : nullptr;
  return column != nullptr ? column->cell(row) : Cell{};
}

/// Describes a chart. What the result lacks is passed over, so each recipe below can ask for all that could be there.
class Recipe {
 public:
  Recipe(std::string title, const Table* table, std::string_view x)
      : chart_{.title = std::move(title), .table = table, .beside = table} {
    if (table == nullptr) return;
    chart_.rows = table->rows;
    chart_.x = shown_column(x);
  }

  Recipe& rows(std::size_t first, std::size_t count) {
    chart_.first = first;
    chart_.rows = std::min(count, chart_.rows);
    return *this;
  }
  /// Left out if all its values are unknown or zero.
  Recipe& draw(std::string_view name, std::string title, Mark mark, Hue hue) {
    const Column* column = shown_column(name);
    for (std::size_t row = chart_.first; column != nullptr && row < chart_.first + chart_.rows; ++row) {
      const Cell cell = column->cell(row);
      if (is_unknown(cell) || cell == Cell{0.0} || cell == Cell{Decimal{}}) continue;
      chart_.series.push_back({column, std::move(title), mark, hue});
      break;
    }
    return *this;
  }
  Recipe& marker(std::string label, Cell x) {
    if (!is_unknown(x)) chart_.markers.push_back({std::move(label), std::move(x)});
    return *this;
  }
  Recipe& labelled_by(std::string_view name) {
    chart_.label = shown_column(name);
    return *this;
  }
  Recipe& beside(const Table* table) {
    if (table != nullptr) chart_.beside = table;
    return *this;
  }
  Recipe& with(bool Chart::* option) {
    chart_.*option = true;
    return *this;
  }
  void add_to(std::vector<Chart>& charts, std::size_t least_rows = 2) const {
    if (chart_.x != nullptr && !chart_.series.empty() && chart_.rows >= least_rows) charts.push_back(chart_);
  }

 private:
  [[nodiscard]] const Column* shown_column(std::string_view name) const {
    const Column* column = chart_.table != nullptr ? chart_.table->column(name) : nullptr;
    return column != nullptr && column->audience != Audience::programs ? column : nullptr;
  }

  Chart chart_;
};

void add_cost_charts(const Result& result, std::vector<Chart>& charts) {
  const Table* flow = result.find("cash_flow");
  const Cell data_date = cell_of(result.find("project"), "data_date");
  Recipe("Cost in each period", flow, "period").draw("amount", "Cost", Mark::bars, Hue::blue).add_to(charts);
  Recipe("Cumulative cost", flow, "period")
      .draw("early", "Early dates", Mark::dashes, Hue::grey)
      .draw("late", "Late dates", Mark::dots, Hue::amber)
      .draw("cumulative", "As scheduled", Mark::line, Hue::navy)
      .add_to(charts);
  Recipe("Cash balance", flow, "period").draw("balance", "Balance", Mark::bars, Hue::amber).add_to(charts);
  Recipe("Planned value, earned value and actual cost", flow, "period")
      .draw("planned", "Planned value", Mark::dashes, Hue::grey)
      .draw("earned", "Earned value", Mark::line, Hue::green)
      .draw("actual", "Actual cost", Mark::dots, Hue::red)
      .marker("Data date", data_date)
      .beside(result.find("earned_value"))
      .add_to(charts);
}

/// A histogram for each resource: first those that are or were overloaded, then those with a capacity.
void add_usage_charts(const Result& result, std::vector<Chart>& charts) {
  const Table* usage = result.find("usage");
  if (usage == nullptr) return;
  const bool levelled = usage->column("peak_before") != nullptr;
  std::array<std::vector<Chart>, 3> by_interest;
  for (std::size_t first = 0, end = 0; first < usage->rows; first = end) {
    std::size_t interest = 2;
    for (const Cell key = cell_of(usage, "resource_key", first); cell_of(usage, "resource_key", end) == key; ++end) {
      const Cell capacity = cell_of(usage, "capacity", end);
      if (is_unknown(capacity)) continue;
      const bool overloaded =
          cell_of(usage, "overloaded", end) == Cell{true} || cell_of(usage, "peak_before", end) > capacity;
      interest = std::min<std::size_t>(interest, overloaded ? 0 : 1);
    }
    Recipe(exact_text(cell_of(usage, "resource", first), ColumnType::text), usage, "period")
        .rows(first, end - first)
        .draw("peak", levelled ? "Levelled" : "Peak use", Mark::bars, Hue::blue)
        .draw("peak_before", "Before levelling", Mark::step, Hue::ink)
        .draw("peak_levelled", "If levelled", Mark::step, Hue::ink)
        .draw("capacity", "Capacity", Mark::limit, Hue::red)
        .with(&Chart::small)
        .add_to(by_interest.at(interest), 1);
  }
  for (const std::vector<Chart>& some : by_interest) charts.insert(charts.end(), some.begin(), some.end());
}

void add_scenario_charts(const Result& result, std::vector<Chart>& charts) {
  const Table* scenarios = result.find("scenarios");
  Recipe("Time and cost", scenarios, "finish")
      .draw("total", "Total cost", Mark::points, Hue::navy)
      .labelled_by("name")
      .with(&Chart::close_up)
      .add_to(charts);
  if (scenarios == nullptr || scenarios->rows > 2 * ranked_rows) return;
  Recipe("Change in the finish, in days", scenarios, "name")
      .rows(1, scenarios->rows - 1)
      .draw("finish_change_days", "Days", Mark::bars, Hue::blue)
      .add_to(charts, 1);
  Recipe("Change in cost", scenarios, "name")
      .rows(1, scenarios->rows - 1)
      .draw("total_change", "Cost", Mark::bars, Hue::amber)
      .add_to(charts, 1);
}

void add_risk_charts(const Result& result, std::vector<Chart>& charts) {
  const Table* risk = result.find("risk");
  Recipe("Finish date: share of runs", result.find("risk_finish"), "day")
      .draw("share", "Share of runs", Mark::bars, Hue::blue)
      .marker("Plan", cell_of(risk, "planned_finish"))
      .marker("P50", cell_of(risk, "finish.p50"))
      .marker("P80", cell_of(risk, "finish.p80"))
      .with(&Chart::x_ends_period)
      .add_to(charts);
  Recipe("Chance of finishing by a date", result.find("risk_finish"), "day")
      .draw("cumulative", "Chance", Mark::line, Hue::navy)
      .marker("Deadline", cell_of(risk, "deadline"))
      .with(&Chart::x_ends_period)
      .add_to(charts);
  Recipe("Cost: share of runs", result.find("risk_cost"), "amount")
      .draw("share", "Share of runs", Mark::bars, Hue::blue)
      .marker("Plan", cell_of(risk, "planned_cost"))
      .marker("P50", cell_of(risk, "cost.p50"))
      .marker("P80", cell_of(risk, "cost.p80"))
      .marker("Budget", cell_of(risk, "budget"))
      .with(&Chart::x_ends_period)
      .add_to(charts);
  Recipe("What moves the finish, in days", result.find("risk_drivers"), "name")
      .rows(0, ranked_rows)
      .draw("low_days", "Goes well", Mark::bars, Hue::blue)
      .draw("high_days", "Goes badly", Mark::bars, Hue::red)
      .add_to(charts, 1);
}

void add_crash_charts(const Result& result, std::vector<Chart>& charts) {
  const Cell chosen = cell_of(result.find("best"), "finish");
  Recipe("Total cost by finish date", result.find("curve"), "finish")
      .draw("total", "Total", Mark::line, Hue::navy)
      .marker("Chosen", chosen)
      .with(&Chart::close_up)
      .add_to(charts);
  Recipe("Costs that depend on the finish", result.find("curve"), "finish")
      .draw("crash_cost", "Acceleration", Mark::line, Hue::red)
      .draw("overhead", "Overhead", Mark::dashes, Hue::grey)
      .draw("penalty", "Penalty", Mark::dots, Hue::amber)
      .marker("Chosen", chosen)
      .add_to(charts);
}

}  // namespace

std::vector<Chart> charts_of(const Result& result) {
  std::vector<Chart> charts;
  add_scenario_charts(result, charts);
  add_cost_charts(result, charts);
  add_risk_charts(result, charts);
  add_crash_charts(result, charts);
  add_usage_charts(result, charts);
  return charts;
}

}  // namespace ifcplan::report
