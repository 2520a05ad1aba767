#include <fmt/core.h>

#include <algorithm>

#include "analysis/explain/waits.hpp"
#include "analysis/phrases.hpp"
#include "analysis/tables/columns.hpp"
#include "analysis/tables/resource_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "calendar/time_text.hpp"

namespace ifcplan {
namespace {

using namespace columns;

Table summary_table(const Levelling& levelling) {
  Table table{"levelling", "Levelling", 1, "levelling", true};
  table.add("finish_before", "Finish before", ColumnType::time, [&](std::size_t) { return levelling.finish_before; })
      .add("earliest_possible_finish", "Earliest possible finish", ColumnType::time,
           [&](std::size_t) { return levelling.earliest_possible_finish; })
      .add("priority_rule_finish", "Finish by a priority rule", ColumnType::time,
           [&](std::size_t) { return levelling.priority_rule_finish; })
      .add("schedules", "Schedules tried", integer, [&](std::size_t) { return levelling.schedules; })
      .add("seed", "Seed", integer, [&](std::size_t) { return levelling.seed; });
  return table;
}

Table delays_table(const Project& project, const Schedule& schedule) {
  std::vector<Index> delayed;
  for (Index task = 0; task < project.tasks.size(); ++task) {
    if (!schedule.tasks[task].levelling_delay.is_zero()) delayed.push_back(task);
  }
  const auto days = [&](Index task) {
    const WorkTime day = day_length(project, *schedule.calendars, task);
    return day.is_zero() ? 0 : schedule.tasks[task].levelling_delay.hours() / day.hours();
  };
  std::ranges::stable_sort(delayed, std::greater{}, days);
  Rows rows(std::move(delayed), "delays", "Delayed tasks");
  rows.add(
          "key", "Key", text, [&](Index task) { return project.tasks[task].key; }, programs)
      .add("id", "ID", text, [&](Index task) { return project.tasks[task].id; })
      .add("name", "Name", text, [&](Index task) { return project.tasks[task].name; })
      .add("delay_days", "Delay (days)", number, days)
      .add("delayed_by", "Waits for", list, [&](Index task) { return awaited_resources(project, schedule, task); })
      .add("start", "Start", ColumnType::time, [&](Index task) { return schedule.tasks[task].start; })
      .add("finish", "Finish", ColumnType::time, [&](Index task) { return schedule.tasks[task].finish; });
  return std::move(rows.table);
}

struct PeakRow {
  Index resource;
  std::optional<double> capacity;
  UsageTotal before, after;
};

std::vector<PeakRow> peak_rows(const Project& project, const Schedule& before, const Schedule& after) {
  const std::vector<UsageTotal> earlier = usage_totals(project, before);
  const std::vector<UsageTotal> later = usage_totals(project, after);
  std::vector<PeakRow> rows;
  for (Index resource = 0; resource < project.resources.size(); ++resource) {
    if (later[resource].peak == 0) continue;
    rows.push_back({resource, most_capacity(project.resources[resource], {after.start, after.finish}),
                    earlier[resource], later[resource]});
  }
  return rows;
}

Table peaks_table(const Project& project, std::vector<PeakRow> peaks) {
  Rows rows(std::move(peaks), "peaks", "Peaks", "levelling.peaks");
  add_resource_columns(rows, project)
      .add("capacity", "Capacity", number, &PeakRow::capacity)
      .add("peak_before", "Peak before", number, [](const PeakRow& row) { return row.before.peak; })
      .add("peak", "Peak", number, [](const PeakRow& row) { return row.after.peak; })
      .add(
          "squares_before", "Squared usage before", number, [](const PeakRow& row) { return row.before.squares; },
          sheets)
      .add("squares", "Squared usage", number, [](const PeakRow& row) { return row.after.squares; }, sheets);
  return std::move(rows.table);
}

/// Such as ` (12 days earlier)`, against the levelled finish.
std::string against_finish(Instant other, const Levelling& levelling) {
  const int days = levelling.schedule.finish.date() - other.date();
  if (days == 0) return to_readable(other);
  return fmt::format("{} ({})", to_readable(other), later_or_earlier(-days));
}

std::vector<Headline> headlines_of(const Levelling& levelling, const std::vector<PeakRow>& peaks) {
  std::vector<Headline> lines{{levelling.smoothed ? "Before smoothing" : "Before levelling",
                               against_finish(levelling.finish_before, levelling)}};
  if (levelling.smoothed) {
    double before = 0;
    double after = 0;
    for (const PeakRow& row : peaks) {
      before += row.before.squares;
      after += row.after.squares;
    }
    if (before > 0) lines.push_back({"Squared usage", fmt::format("{:.1f}% of what it was", 100 * after / before)});
  } else if (levelling.earliest_possible_finish >= levelling.schedule.finish) {
    lines.push_back({"Lower bound", "reached: no schedule finishes earlier"});
  } else {
    lines.push_back({"Lower bound", against_finish(levelling.earliest_possible_finish, levelling)});
  }
  const auto delayed = std::ranges::count_if(levelling.schedule.tasks,
                                             [](const TaskDates& dates) { return !dates.levelling_delay.is_zero(); });
  lines.push_back({"Delayed", fmt::format("{}; {} tried{}", counted(static_cast<std::size_t>(delayed), "task"),
                                          counted(static_cast<std::size_t>(levelling.schedules), "schedule"),
                                          levelling.interrupted ? " until interrupted" : "")});
  return lines;
}

}  // namespace

void add_levelling_tables(Result& result, const Project& project, const Levelling& levelling, const Schedule& before) {
  if (!levelling.schedule.is_levelled) add_levelling_columns(result, project, levelling.schedule);
  std::vector<PeakRow> peaks = peak_rows(project, before, levelling.schedule);
  const std::vector<Headline> lines = headlines_of(levelling, peaks);
  result.headlines.insert(result.headlines.begin() + 1, lines.begin(), lines.end());
  result.tables.push_back(summary_table(levelling));
  result.tables.push_back(delays_table(project, levelling.schedule));
  result.tables.push_back(peaks_table(project, std::move(peaks)));
  add_overloads(result, project, levelling.overloads);
  result.find("overloads")->json_path = "levelling.overloads";
}

}  // namespace ifcplan
