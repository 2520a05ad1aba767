#include "analysis/tables/risk_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/tables/cost_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"

namespace ifcplan {
namespace {

constexpr std::array named_levels{10, 50, 80, 90};
constexpr int most_bins = 40;

/// The least outcome that this percentage of the iterations does not exceed.
template <class Value>
Value percentile(const std::vector<Value>& sorted, double level) {
  const auto count = static_cast<double>(sorted.size());
  return sorted[static_cast<std::size_t>(std::clamp(std::ceil(level * count / 100), 1.0, count)) - 1];
}

template <class Value>
double share_up_to(const std::vector<Value>& sorted, Value limit) {
  return static_cast<double>(std::ranges::upper_bound(sorted, limit) - sorted.begin()) /
         static_cast<double>(sorted.size());
}

/// The outcomes between which the true P80 lies with 95% confidence.
template <class Value>
std::pair<Value, Value> bounds_of_p80(const std::vector<Value>& sorted) {
  const double error = 100 * 1.96 * std::sqrt(0.8 * 0.2 / static_cast<double>(sorted.size()));
  return {percentile(sorted, 80 - error), percentile(sorted, 80 + error)};
}

double finish_error_days(const RiskReport& report) {
  const auto [low, high] = bounds_of_p80(report.finishes);
  return (high - low).hours() / 24 / 2;
}

Decimal to_cents(double amount) { return Decimal::from_double(amount).rounded(); }

std::optional<Decimal> cost_at(const RiskReport& report, double level) {
  return report.costs.empty() ? std::nullopt : std::optional(to_cents(percentile(report.costs, level)));
}

std::optional<double> deadline_chance(const RiskReport& report) {
  return report.deadline ? std::optional(share_up_to(report.finishes, *report.deadline)) : std::nullopt;
}

std::optional<double> budget_chance(const RiskReport& report) {
  if (!report.budget || report.costs.empty()) return {};
  return share_up_to(report.costs, report.budget->to_double() + 0.004);
}

Instant mean_finish(const RiskReport& report) {
  double seconds = 0;
  for (const Instant finish : report.finishes) seconds += static_cast<double>((finish - report.finishes[0]).seconds);
  return report.finishes[0] + ElapsedTime{std::llround(seconds / static_cast<double>(report.finishes.size()))};
}

Table risk_record(const Schedule& plan, const RiskReport& report) {
  Table table{"risk", "Risk", 1, "risk", true};
  const auto put = [&](std::string name, std::string title, ColumnType type, auto value) {
    table.add(std::move(name), std::move(title), type, [value](std::size_t) { return value; });
  };
  put("iterations", "Iterations", ColumnType::integer, report.finishes.size());
  put("seed", "Seed", ColumnType::integer, report.seed);
  put("planned_finish", "Planned finish", ColumnType::time, plan.finish);
  put("plan_chance", "Chance of the planned finish", ColumnType::ratio, share_up_to(report.finishes, plan.finish));
  for (const int level : named_levels) {
    put(fmt::format("finish.p{}", level), fmt::format("Finish P{}", level), ColumnType::time,
        percentile(report.finishes, level));
  }
  put("finish.mean", "Mean finish", ColumnType::time, mean_finish(report));
  put("finish_error_days", "Sampling error of P80 (days)", ColumnType::number, finish_error_days(report));
  put("planned_cost", "Planned cost", ColumnType::money, report.planned_cost);
  for (const int level : named_levels) {
    put(fmt::format("cost.p{}", level), fmt::format("Cost P{}", level), ColumnType::money, cost_at(report, level));
  }
  std::optional<Decimal> mean;
  std::optional<Decimal> error;
  if (!report.costs.empty()) {
    const auto [low, high] = bounds_of_p80(report.costs);
    mean = to_cents(std::accumulate(report.costs.begin(), report.costs.end(), 0.0) /
                    static_cast<double>(report.costs.size()));
    error = to_cents((high - low) / 2);
  }
  put("cost.mean", "Mean cost", ColumnType::money, mean);
  put("cost_error", "Sampling error of cost P80", ColumnType::money, error);
  std::optional<Instant> deadline = report.deadline;
  if (deadline && deadline->second_of_day() == 0) deadline = *deadline - ElapsedTime{1};  // shown on its own day
  put("deadline", "Deadline", ColumnType::time, deadline);
  put("deadline_chance", "Chance of the deadline", ColumnType::ratio, deadline_chance(report));
  put("budget", "Budget", ColumnType::money, report.budget);
  put("budget_chance", "Chance of the budget", ColumnType::ratio, budget_chance(report));
  return table;
}

Table percentiles_table(const RiskReport& report) {
  return Rows<double>({1, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99}, "risk_percentiles", "Percentiles",
                      "risk_percentiles")
      .add("level", "Confidence", ColumnType::ratio, [](double level) { return level / 100; })
      .add("finish", "Finish", ColumnType::time, [&](double level) { return percentile(report.finishes, level); })
      .add("cost", "Cost", ColumnType::money, [&](double level) { return cost_at(report, level); })
      .table;
}

/// `tops` are the bins' upper ends, and `shown` makes a cell of one.
template <class Value, class Shown>
Table histogram(const std::vector<Value>& sorted, const std::vector<Value>& tops, Table table, Column label,
                Shown shown) {
  table.rows = tops.size();
  table.json_path = table.name;
  label.cell = [tops, shown](std::size_t row) { return to_cell(shown(tops[row])); };
  table.columns.push_back(std::move(label));
  const auto up_to = [&sorted, tops](std::size_t row) { return share_up_to(sorted, tops[row]); };
  table
      .add("share", "Share", ColumnType::ratio,
           [up_to](std::size_t row) { return up_to(row) - (row == 0 ? 0 : up_to(row - 1)); })
      .add("cumulative", "Up to here", ColumnType::ratio, up_to);
  return table;
}

Table finish_histogram(const RiskReport& report) {
  const auto day_of = [](Instant end) { return (end - ElapsedTime{1}).date(); };
  const Date first = day_of(report.finishes.front());
  const Date last = day_of(report.finishes.back());
  // Whole weeks, or else some bins would hold a weekend and others not.
  const int width = last - first < 2 * most_bins ? 1 : 7 * ((last - first) / (7 * most_bins) + 1);
  std::vector<Instant> tops;
  for (Date day = first; day <= last; day = day + width) tops.emplace_back(day + width);
  return histogram(report.finishes, tops, {"risk_finish", "Distribution of the finish"},
                   {"day", "Up to", ColumnType::date}, day_of);
}

Table cost_histogram(const RiskReport& report) {
  const double least_width = std::max(1.0, (report.costs.back() - report.costs.front()) / most_bins);
  const double digit = std::pow(10, std::floor(std::log10(least_width)));
  const double width = std::ceil(least_width / digit) * digit;
  std::vector<double> tops{std::ceil(report.costs.front() / width) * width};
  while (tops.back() < report.costs.back() && tops.size() <= most_bins + 1) tops.push_back(tops.back() + width);
  return histogram(report.costs, tops, {"risk_cost", "Distribution of the cost"},
                   {"amount", "Up to", ColumnType::money}, to_cents);
}

Table drivers_table(const Project& project, const RiskReport& report) {
  const auto key = [&](const RiskDriver& driver) {
    return driver.task == none ? Cell{} : Cell{project.tasks[driver.task].key};
  };
  const auto criticality = [&](const RiskDriver& driver) {
    return driver.task == none ? Cell{} : Cell{report.criticality[driver.task]};
  };
  return Rows(report.drivers, "risk_drivers", "What drives the spread", "risk_drivers")
      .add("key", "Key", ColumnType::text, key, Audience::programs)
      .add("name", "Driver", ColumnType::text, &RiskDriver::name)
      .add("kind", "Kind", ColumnType::text, &RiskDriver::kind)
      .add("correlation", "Correlation", ColumnType::number, &RiskDriver::correlation)
      .add("low_days", "Low (days)", ColumnType::number, &RiskDriver::low_days)
      .add("high_days", "High (days)", ColumnType::number, &RiskDriver::high_days)
      .add("criticality", "Criticality", ColumnType::ratio, criticality)
      .add("cost_correlation", "Correlation with cost", ColumnType::number, &RiskDriver::cost_correlation,
           Audience::sheets)
      .table;
}

Table milestone_risk_table(const Project& project, const Schedule& plan, const RiskReport& report) {
  const auto task = [&](std::size_t row) -> const Task& { return project.tasks[report.milestones[row].task]; };
  Table table{"risk_milestones", "Milestones at risk", report.milestones.size(), "risk_milestones"};
  table.add(
           "key", "Key", ColumnType::text, [task](std::size_t row) { return task(row).key; }, Audience::programs)
      .add("id", "ID", ColumnType::text, [task](std::size_t row) { return task(row).id; })
      .add("name", "Name", ColumnType::text, [task](std::size_t row) { return task(row).name; })
      .add("planned", "Planned", ColumnType::time,
           [&](std::size_t row) { return plan.tasks[report.milestones[row].task].finish; });
  for (const int level : named_levels) {
    table.add(
        fmt::format("p{}", level), fmt::format("P{}", level), ColumnType::time,
        [&report, level](std::size_t row) { return percentile(report.milestones[row].finishes, level); },
        level == 50 || level == 80 ? Audience::everyone : Audience::sheets);
  }
  return table;
}

std::vector<Headline> risk_headlines(const Result& result, const Schedule& plan, const RiskReport& report) {
  const auto percent = [](double share) {
    return fmt::format("{:.{}f}%", share * 100, share > 0.99 || share < 0.01 ? 1 : 0);
  };
  std::vector<Headline> lines;
  for (const int level : named_levels) {
    const auto cost = cost_at(report, level);
    const Instant finish = percentile(report.finishes, level);
    lines.push_back({fmt::format("P{}", level),
                     to_readable(finish).substr(0, 14) + (cost ? ", " + money_text(*cost, result.currency) : "")});
  }
  lines.push_back(
      {"Plan", fmt::format("{}, the chance of finishing by {}", percent(share_up_to(report.finishes, plan.finish)),
                           to_iso(plan.finish.date()))});
  if (const auto chance = deadline_chance(report)) {
    lines.push_back({"Deadline", fmt::format("{}, the chance of finishing by {}", percent(*chance),
                                             to_iso((*report.deadline - ElapsedTime{1}).date()))});
  }
  if (const auto chance = budget_chance(report)) {
    lines.push_back({"Budget", fmt::format("{}, the chance of staying within {}", percent(*chance),
                                           money_text(*report.budget, result.currency))});
  }
  lines.push_back({"Iterations", fmt::format("{}; P80 is good to {:.1f} days either way", report.finishes.size(),
                                             finish_error_days(report))});
  return lines;
}

}  // namespace

void add_risk_tables(Result& result, const Project& project, const Schedule& plan, const RiskReport& report) {
  for (Headline& line : risk_headlines(result, plan, report)) result.headlines.push_back(std::move(line));
  result.warnings.add(report.warnings);
  add_task_column(result, task_rows(project), "criticality", "Criticality", ColumnType::ratio,
                  [&](Index task) { return report.criticality[task]; });
  result.tables.push_back(risk_record(plan, report));
  result.tables.push_back(percentiles_table(report));
  result.tables.push_back(drivers_table(project, report));
  result.tables.push_back(milestone_risk_table(project, plan, report));
  result.tables.push_back(finish_histogram(report));
  if (!report.costs.empty()) result.tables.push_back(cost_histogram(report));
}

}  // namespace ifcplan
