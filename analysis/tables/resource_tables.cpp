#include "analysis/tables/resource_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/tables/columns.hpp"
#include "calendar/time_text.hpp"

namespace ifcplan {
namespace {

using namespace columns;

std::vector<std::string> words_for(const Project& project, const std::vector<Index>& tasks, bool as_keys) {
  std::vector<std::string> words;
  for (const Index index : tasks) {
    const Task& task = project.tasks[index];
    words.push_back(as_keys ? task.key : task.id.empty() ? task.label() : task.id);
  }
  return words;
}

}  // namespace

void add_overloads(Result& result, const Project& project, const std::vector<Overload>& overloads) {
  Rows rows(overloads, "overloads", "Overloads", "overloads");
  add_resource_columns(rows, project)
      .add("start", "From", ColumnType::time, [](const Overload& row) { return row.span.start; })
      .add("finish", "To", ColumnType::time, [](const Overload& row) { return row.span.finish; })
      .add("units", "Needed", number, &Overload::units)
      .add("capacity", "Capacity", number, &Overload::capacity)
      .add("excess", "Over by", number, &Overload::excess)
      .add(
          "tasks", "Task keys", list, [&](const Overload& row) { return words_for(project, row.tasks, true); },
          programs)
      .add("task_ids", "Tasks", list, [&](const Overload& row) { return words_for(project, row.tasks, false); });
  result.tables.push_back(std::move(rows.table));
  if (overloads.empty()) return;

  const Overload& first = *std::ranges::min_element(overloads, {}, [](const Overload& row) { return row.span.start; });
  std::size_t resources = 1;
  for (std::size_t at = 1; at < overloads.size(); ++at) {
    resources += overloads[at].resource != overloads[at - 1].resource ? 1 : 0;
  }
  const std::string name = project.resources[first.resource].label();
  result.headlines.push_back(
      {"Overloads",
       fmt::format("{}, of {}", overloads.size(), resources == 1 ? name : fmt::format("{} resources", resources))});
  result.warnings.warn("overload", "a resource is overloaded",
                       fmt::format("{} from {}: {:g} needed, {:g} available", name, to_readable(first.span.start),
                                   first.units, first.capacity),
                       overloads.size());
}

void add_usage(Result& result, const Project& project, const Schedule& schedule, Period period,
               const Schedule* before) {
  std::vector<PeriodUsage> usage = usage_by_period(project, schedule, period);
  const auto earlier_peaks = std::make_shared<std::map<std::pair<Index, Date>, double>>();
  if (before != nullptr) {
    const auto place = [](const PeriodUsage& row) { return std::pair(row.resource, row.period); };
    for (const PeriodUsage& row : usage_by_period(project, *before, period)) {
      earlier_peaks->emplace(place(row), row.peak);
      usage.push_back({.resource = row.resource, .period = row.period, .capacity = row.capacity});
    }
    // A period that only the earlier schedule used keeps its empty row.
    std::ranges::stable_sort(usage, {}, place);
    usage.erase(std::ranges::unique(usage, {}, place).begin(), usage.end());
  }
  Rows rows(std::move(usage), "usage", "Resource usage", "usage");
  add_resource_columns(rows, project)
      .add("period", "Period", date, &PeriodUsage::period)
      .add("work_hours", "Work (h)", number, &PeriodUsage::work_hours)
      .add("average", "Average", number, &PeriodUsage::average)
      .add("peak", "Peak", number, &PeriodUsage::peak)
      .add("capacity", "Capacity", number, &PeriodUsage::capacity)
      .add("overloaded", "Overloaded", flag, &PeriodUsage::overloaded);
  if (before != nullptr) {
    rows.add("peak_before", "Peak before", number, [earlier_peaks](const PeriodUsage& row) {
      const auto entry = earlier_peaks->find({row.resource, row.period});
      return entry == earlier_peaks->end() ? 0.0 : entry->second;
    });
  }
  result.tables.push_back(std::move(rows.table));
}

}  // namespace ifcplan
