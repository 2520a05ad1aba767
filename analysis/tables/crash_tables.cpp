#include "analysis/tables/crash_tables.hpp"

#include <fmt/core.h>

#include "analysis/tables/cost_tables.hpp"
#include "calendar/time_text.hpp"

namespace ifcplan {
namespace {

Table points_table(const CrashReport& report, std::vector<CrashPoint> points, const char* name, const char* title) {
  const auto days_saved = [&](const CrashPoint& point) {
    return report.curve.front().finish.date() - point.finish.date();
  };
  const auto is_chosen = [&](const CrashPoint& point) { return point.finish == report.best().finish; };
  return Rows(std::move(points), name, title, name)
      .add("finish", "Finish", ColumnType::time, &CrashPoint::finish)
      .add("days_saved", "Days saved", ColumnType::integer, days_saved)
      .add("crash_cost", "Crash cost", ColumnType::money, &CrashPoint::crash_cost)
      .add("direct", "Project cost", ColumnType::money, &CrashPoint::direct, Audience::sheets)
      .add("overhead", "Overhead", ColumnType::money, &CrashPoint::overhead, Audience::sheets)
      .add("penalty", "Penalty", ColumnType::money, &CrashPoint::penalty, Audience::sheets)
      .add("total", "Total", ColumnType::money, &CrashPoint::total)
      .add("chosen", "Chosen", ColumnType::flag, is_chosen)
      .add("proven", "Proven cheapest", ColumnType::flag, &CrashPoint::proven)
      .table;
}

Table crash_plan_table(const CrashReport& report) {
  const auto task = [&](const Shortening& step) -> const Task& { return report.project.tasks[step.task]; };
  const auto days = [task](const Shortening& step) { return task(step).duration.hours() / step.day.hours(); };
  const auto saved = [](const Shortening& step) { return step.saved.hours() / step.day.hours(); };
  return Rows(report.plan, "crash_plan", "Tasks to shorten", "crash_plan")
      .add(
          "key", "Key", ColumnType::text, [task](const Shortening& step) { return task(step).key; }, Audience::programs)
      .add("id", "ID", ColumnType::text, [task](const Shortening& step) { return task(step).id; })
      .add("name", "Name", ColumnType::text, [task](const Shortening& step) { return task(step).name; })
      .add("normal_days", "From (days)", ColumnType::number,
           [=](const Shortening& step) { return days(step) + saved(step); })
      .add("days", "To (days)", ColumnType::number, days)
      .add("saved_days", "Saved", ColumnType::number, saved, Audience::sheets)
      .add("cost", "Cost", ColumnType::money, &Shortening::cost)
      .table;
}

}  // namespace

void add_crash_tables(Result& result, const CrashReport& report) {
  const auto line = [&](const char* label, const CrashPoint& point) {
    const std::string part = point.crash_cost.is_zero()
                                 ? ""
                                 : fmt::format(", of which {} to shorten tasks", money_text(point.crash_cost, ""));
    result.headlines.push_back(
        {label, fmt::format("{}, {}{}", to_readable(point.finish), money_text(point.total(), result.currency), part)});
  };
  line(report.reaches_target ? "Cheapest" : "Nearest", report.best());
  line("Normal", report.curve.front());
  line("Shortest", report.curve.back());
  result.headlines.push_back({"Curve", report.doubt.empty() ? "Exact: no cheaper way to any of its dates exists"
                                                            : "Feasible, but not proven cheapest, as " + report.doubt});
  result.warnings.add(report.warnings);
  result.tables.push_back(points_table(report, {report.best()}, "best", "Chosen point"));
  result.tables.back().is_record = true;
  result.tables.push_back(crash_plan_table(report));
  result.tables.push_back(points_table(report, report.curve, "curve", "Time-cost curve"));
}

}  // namespace ifcplan
