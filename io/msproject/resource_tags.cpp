#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/msproject/tags.hpp"
#include "io/planning/spent.hpp"

namespace ifcplan::msproject {
namespace {

using planning::number_text;

constexpr std::size_t table_count = 5;

Instant first_day() { return Instant{Date::of(1984, 1, 1)}; }
Instant last_minute() { return Instant{Date::of(2049, 12, 31), last_minute_of_day}; }

struct Prices {
  Instant from;
  Decimal standard, overtime, per_use;
  bool operator==(const Prices&) const = default;
};
using Table = std::vector<Prices>;

/// The resource's prices, or those that an assignment pays.
Table table_of(const Resource& resource, const Assignment& assignment) {
  std::set<Instant> changes{first_day()};
  bool has_overtime_rate = false;
  for (const auto* rates : {&resource.rates, &assignment.rates}) {
    for (const auto& rate : *rates) {
      if (rate.from > first_day()) changes.insert(*rate.from);
      has_overtime_rate = has_overtime_rate || rate.kind == RateKind::overtime;
    }
  }
  // MS Project charges a use for each unit of a work resource.
  const Decimal uses =
      resource.is_consumed() || assignment.units <= 0 ? Decimal(1) : Decimal::from_double(assignment.units);
  Table table;
  for (const Instant from : changes) {
    const auto rate = [&](RateKind kind) { return planning::rate_at(resource.rates, assignment.rates, kind, from); };
    Prices prices{from, rate(resource.is_consumed() ? RateKind::per_unit : RateKind::standard),
                  rate(RateKind::overtime), (rate(RateKind::per_use) / uses).rounded(12)};
    if (!has_overtime_rate && !assignment.overtime.is_zero()) prices.overtime = prices.standard;
    if (table.empty() || Prices{from, table.back().standard, table.back().overtime, table.back().per_use} != prices)
      table.push_back(prices);
  }
  return table;
}

Tags price_tags(const Prices& prices, bool is_material) {
  return {{"StandardRate", prices.standard.rounded(12).text()},
          {"StandardRateFormat", is_material ? "8" : "2"},
          {"OvertimeRate", prices.overtime.rounded(12).text()},
          {"OvertimeRateFormat", "2"},
          {"CostPerUse", cost_text(prices.per_use)}};
}

const Prices& prices_at(const Table& table, Instant time) {
  return *std::prev(std::ranges::upper_bound(table, std::max(time, first_day()), {}, &Prices::from));
}

Tags rate_tags(const std::vector<Table>& tables, bool is_material, Instant now) {
  Tags rates;
  for (std::size_t number = 0; number < tables.size(); ++number) {
    const Table& table = tables[number];
    for (std::size_t i = 0; i < table.size(); ++i) {
      const Instant to = i + 1 < table.size() ? table[i + 1].from : last_minute();
      rates.emplace_back(
          "Rate",
          Tags{time_tag("RatesFrom", table[i].from), time_tag("RatesTo", to), {"RateTable", fmt::to_string(number)}});
      add(rates.back().children, price_tags(table[i], is_material));
    }
  }
  if (rates.size() == 1) rates.clear();
  Tags tags = price_tags(prices_at(tables.front(), now), is_material);
  tags.emplace_back("Rates", std::move(rates));
  return tags;
}

WorkTime work_of(const Project& project, const Assignment& assignment) {
  if (project.resources[assignment.resource].is_consumed())
    return WorkTime::of_hours(assignment.quantity.value_or(Decimal{}).to_double());
  return assignment.work_within(project.tasks[assignment.task].duration);
}

Decimal cost_by(const Prices& prices, const Project& project, const Assignment& assignment) {
  if (project.resources[assignment.resource].is_consumed())
    return prices.standard * assignment.quantity.value_or(Decimal{}) + prices.per_use;
  const Decimal regular((work_of(project, assignment) - assignment.overtime).seconds);
  return (prices.standard * regular + prices.overtime * Decimal(assignment.overtime.seconds)) /
             Decimal(seconds_per_hour) +
         prices.per_use * Decimal::from_double(assignment.units);
}

}  // namespace

RateTables::RateTables(const Project& project) : uncovered(project.tasks.size()) {
  std::vector<std::vector<Table>> tables;
  for (const auto& resource : project.resources) tables.push_back({table_of(resource, {})});
  for (const auto& assignment : project.assignments) {
    const auto& pool = project.resources[assignment.resource].rates;
    if (assignment.rates.empty() && assignment.overtime.is_zero() &&
        std::ranges::count(pool, RateKind::per_use, &Rate::kind) == 0) {
      of_assignment.push_back(0);
      continue;
    }
    auto& known = tables[assignment.resource];
    const Table own = table_of(project.resources[assignment.resource], assignment);
    auto place = static_cast<std::size_t>(std::ranges::find(known, own) - known.begin());
    if (place == table_count) {
      place = 0;
      uncovered[assignment.task] += cost_by(prices_at(own, project.start), project, assignment) -
                                    cost_by(prices_at(known.front(), project.start), project, assignment);
    } else if (place == known.size()) {
      known.push_back(own);
    }
    of_assignment.push_back(static_cast<int>(place));
  }
  for (std::size_t i = 0; i < tables.size(); ++i) {
    of_resource.push_back(
        rate_tags(tables[i], project.resources[i].is_consumed(), project.data_date.value_or(project.start)));
  }
}

Tags capacity_tags(const Resource& resource, Instant now) {
  const auto& steps = resource.capacity;
  Tags periods;
  for (std::size_t i = 0; i < steps.size() && steps.back().from != long_ago; ++i) {
    if (steps[i].units <= 0) continue;
    const bool is_last = i + 1 == steps.size();
    const Instant end =
        is_last ? last_minute() : steps[i + 1].from - ElapsedTime{steps[i + 1].from.second_of_day() == 0 ? 60 : 0};
    periods.emplace_back("AvailabilityPeriod", Tags{time_tag("AvailableFrom", std::max(steps[i].from, first_day())),
                                                    time_tag("AvailableTo", end),
                                                    {"AvailableUnits", number_text(steps[i].units)}});
  }
  // MS Project knows no unlimited resource; the nearest is one that it must not level.
  return {{"MaxUnits", number_text(planning::capacity_at(resource, now).value_or(1))},
          {"AvailableFrom", ""},
          {"AvailableTo", ""},
          flag_tag("CanLevel", !steps.empty()),
          {"AvailabilityPeriods", std::move(periods)}};
}

Tags assignment_tags(const Project& project, const Assignment& assignment) {
  const Task& task = project.tasks[assignment.task];
  const bool is_consumed = project.resources[assignment.resource].is_consumed();
  const WorkTime work = work_of(project, assignment);
  const double share_done =
      task.duration.is_zero() ? 0 : std::max(1 - task.remaining().hours() / task.duration.hours(), 0.0);
  const WorkTime done = assignment.actual_work.value_or(work.times(task.progress.actual_finish  ? 1
                                                                   : task.progress.actual_start ? share_done
                                                                                                : 0));
  return {
      {"ActualCost", assignment.actual_costs.empty() ? "" : cost_text(planning::spent_on(assignment))},
      time_tag("ActualFinish", task.progress.actual_finish),
      time_tag("ActualStart", task.progress.actual_start),
      {"ActualWork", duration_text(done)},
      {"OvertimeWork", duration_text(assignment.overtime)},
      {"RegularWork", duration_text(work - assignment.overtime)},
      {"RemainingWork", duration_text(task.progress.actual_finish ? WorkTime{} : std::max(work - done, WorkTime{}))},
      {"Units",
       is_consumed ? assignment.quantity.value_or(Decimal{}).rounded(12).text() : number_text(assignment.units)},
      {"Work", duration_text(work)}};
}

}  // namespace ifcplan::msproject
