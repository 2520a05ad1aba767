#include "io/planning/writing.hpp"

#include <fmt/format.h>

#include <map>

#include "calendar/time_text.hpp"
#include "cost/price.hpp"
#include "io/planning/keys.hpp"

namespace ifcplan::planning {
namespace {

PlannedCosts costs_in(const CostReport& report) {
  PlannedCosts costs{report.assignments, {}, report.tasks_total};
  for (const auto& task : report.tasks) costs.tasks.push_back(task.cost);
  return costs;
}

std::map<std::string_view, const Rate*> in_force(std::span<const Rate> rates, RateKind kind, Instant time) {
  std::map<std::string_view, const Rate*> by_name;
  for (const auto& rate : rates) {
    if (rate.kind != kind) continue;
    auto& chosen = by_name[rate.name];
    if (!chosen || (rate.from <= time && (rate.from >= chosen->from || chosen->from > time))) chosen = &rate;
  }
  return by_name;
}

}  // namespace

std::string number_text(double number) {
  auto text = fmt::format("{:.6f}", number);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

PlannedCosts planned_costs(const Outcome& outcome) {
  if (outcome.costs) return costs_in(*outcome.costs);
  if (!outcome.project.bill) return costs_in(price(outcome.project, outcome.schedule));
  // A fault in the bill, which is not written, must not stop the rest.
  Project without_bill = outcome.project;
  without_bill.bill.reset();
  return costs_in(price(without_bill, outcome.schedule));
}

Decimal rate_at(std::span<const Rate> pool, std::span<const Rate> own, RateKind kind, Instant time) {
  auto rates = in_force(own, kind, time);
  rates.merge(in_force(pool, kind, time));
  Decimal sum;
  for (const auto& [name, rate] : rates) sum += rate->amount;
  return sum;
}

std::optional<double> capacity_at(const Resource& resource, Instant time) {
  if (resource.capacity.empty()) return std::nullopt;
  double units = 0;
  for (const auto& step : resource.capacity) {
    if (step.from <= time) units = step.units;
  }
  return units;
}

Decimal spent_on(const Assignment& assignment) {
  Decimal spent;
  for (const auto& each : assignment.actual_costs) spent += each.amount;
  return spent;
}

WorkTime lag_of(const Project& project, const Link& link) {
  return link.ratio ? project.tasks[link.predecessor].duration.times(*link.ratio) : link.lag;
}

void warn_of_moved_dates(const Outcome& outcome, const std::vector<std::string>& keys, const Project& written,
                         const Schedule& written_dates, std::string_view tool, Diagnostics& warnings) {
  const Keys places(written.tasks);
  const auto what = fmt::format("by the rules of {}, a task will get other dates when the file is recalculated", tool);
  for (Index task = 0; task < count_of(keys); ++task) {
    const Task& ours = outcome.project.tasks[task];
    const Index place = places[keys[task]];
    if (ours.is_summary() || ours.external || place == none) continue;
    const auto& calendar = outcome.schedule.calendars->of_task(task);
    const auto& meant = outcome.schedule.tasks[task];
    const auto& got = written_dates.tasks[place];
    if (calendar.work_between(meant.start, got.start).is_zero() &&
        calendar.work_between(meant.finish, got.finish).is_zero())
      continue;
    warnings.warn(
        "dates_will_move", what,
        fmt::format("{} finishes {}, not {}", ours.label(), to_readable(got.finish), to_readable(meant.finish)));
  }
}

}  // namespace ifcplan::planning
