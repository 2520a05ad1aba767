#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/tables/cost_tables.hpp"
#include "analysis/tables/crash_tables.hpp"
#include "analysis/tables/health_tables.hpp"
#include "analysis/tables/progress_tables.hpp"
#include "analysis/tables/resource_tables.hpp"
#include "analysis/tables/risk_tables.hpp"
#include "analysis/tables/scenario_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "calendar/time_text.hpp"
#include "cli/cost_flags.hpp"
#include "cli/job.hpp"
#include "cli/risk_flags.hpp"
#include "cli/search_flags.hpp"
#include "cli/usage_flags.hpp"
#include "engine/network.hpp"

namespace ifcplan::cli {
namespace {

constexpr int most_cash_periods = 45;
constexpr int most_usage_periods = 160;

/// The shortest period that does not crowd a chart, unless --period names one.
Period fitting_period(const Arguments& arguments, const Schedule& dates, int most_periods) {
  if (arguments.has("--period")) return usage_period(arguments);
  const int days = dates.finish.date() - dates.start.date();
  return days <= most_periods ? Period::day : days <= 7 * most_periods ? Period::week : Period::month;
}

/// The dates stay the file's, since a report must not quietly change the plan. Levelling is shown beside them.
void add_levelling_as_option(Result& result, const Project& project, const Schedule& dates,
                             const Arguments& arguments) {
  const Levelling levelling = watched_search(project, arguments);
  const int days = levelling.schedule.finish.date() - dates.finish.date();
  const std::string change = days == 0 ? "no change" : fmt::format("{:+} day{}", days, std::abs(days) == 1 ? "" : "s");
  result.headlines.push_back(
      {"Finish if levelled", fmt::format("{} ({}{})", to_readable(levelling.schedule.finish), change,
                                         levelling.overloads.empty() ? "" : ", with overloads left")});
  add_usage(result, project, dates, fitting_period(arguments, dates, most_usage_periods), &levelling.schedule);
  Column& other = *std::ranges::find(result.find("usage")->columns, "peak_before", &Column::name);
  other.name = "peak_levelled";
  other.title = "Peak if levelled";
}

void add_resources(Result& result, const Project& project, const Schedule& dates, const Arguments& arguments,
                   const std::optional<Levelling>& levelling) {
  const Period period = fitting_period(arguments, dates, most_usage_periods);
  std::optional<Schedule> before;
  if (levelling || dates.is_levelled) before = schedule(Network(project), LevelledOrder{});
  if (levelling) {
    add_levelling_tables(result, project, *levelling, *before);
  } else {
    const std::vector<Overload> overloads = find_overloads(project, dates);
    add_overloads(result, project, overloads);
    if (!overloads.empty()) return add_levelling_as_option(result, project, dates, arguments);
  }
  add_usage(result, project, dates, period, before ? &*before : nullptr);
}

/// Each has its place in its own command, and in a table. Together they would bury the answers.
void drop_minor_headlines(Result& result) {
  constexpr std::array lesser{"Start", "Tasks", "P10", "P90", "Plan", "Iterations", "Normal", "Shortest"};
  std::erase_if(result.headlines, [&](const Headline& line) {
    return std::find(lesser.begin(), lesser.end(), line.label) != lesser.end();
  });
}

ExitCode run_report(const Arguments& arguments) {
  Job job(arguments, arguments.operands[0], {.tasks = false, .costs = true, .elements = true, .all_scenarios = true});
  std::optional<Levelling> levelling;
  if (arguments.has("--level") && !job.is_levelled()) {
    levelling = watched_search(job.project(), arguments);
    keep_order(job.change(), levelling->order);
  }
  const Project& project = job.project();
  const Schedule dates = levelling ? levelling->schedule : schedule(project);
  CostOptions options = cost_options(arguments, project, job.cost_options());
  options.period = fitting_period(arguments, dates, most_cash_periods);
  const CostReport costs = price_file(job.file(), project, dates, options);
  const Baseline* baseline = baseline_of(project, &costs);
  const bool has_tasks = !project.tasks.empty();

  Result result = schedule_result(project, dates);
  if (!has_tasks) result.headlines.clear();
  if (has_tasks) add_progress_tables(result, project, dates, baseline);
  if (costs.priced || !costs.items.empty()) add_cost_tables(result, project, dates, costs);
  if (has_tasks) {
    add_resources(result, project, dates, arguments, levelling);
    add_health_tables(result, project, dates, {baseline});
  }
  if (job.study() != nullptr && job.study()->scenarios.size() > 1) add_scenario_tables(result, *job.plans(), options);
  RiskReport risks;
  if (const RiskOptions asked = risk_options(arguments, job); !asked.risks.empty()) {
    risks = simulate(project, dates, asked);
    add_risk_tables(result, project, dates, risks);
  }
  CrashReport curve;
  if (const CrashOptions asked = crash_options(arguments, job); !asked.offers.empty()) {
    curve = crash(project, dates, asked);
    const std::size_t first = result.headlines.size();
    add_crash_tables(result, curve);
    result.headlines.at(first).label += " if crashed";
  }

  drop_minor_headlines(result);
  if (!has_tasks && !costs.items.empty()) result.main_table = "items";
  if (result.find("scenarios") != nullptr) result.main_table = "scenarios";
  result.terminal_tables = {"scenarios", has_tasks ? "milestones" : "items"};
  return job.finish(result, dates, &costs);
}

}  // namespace

Command report_command() {
  const Flags own{{"--level", "", "Report on the levelled dates, not on the file's"}};
  return {"report",
          "All that the file supports, in one page or workbook",
          "ifcplan report scenarios/tower.ifc -o report.html",
          {"FILE"},
          own + cost_flags() + risk_flags() + search_flags() + output_flags() + input_flags(),
          run_report};
}

}  // namespace ifcplan::cli
