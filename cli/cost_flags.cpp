#include "cli/cost_flags.hpp"

#include <filesystem>

#include "cli/flags.hpp"
#include "cost/baseline.hpp"
#include "cost/price.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

/// `5` or `5%` as 0.05.
Decimal share_of(const Arguments& arguments, const std::string& flag) {
  if (!arguments.has(flag)) return {};
  std::string text = arguments.text(flag);
  if (text.ends_with('%')) text.pop_back();
  const auto percent = Decimal::parse(text);
  if (!percent || *percent < Decimal() || *percent > Decimal(100)) {
    throw UsageError(flag + ": \"" + arguments.text(flag) + "\" is not a percentage from 0 to 100, such as 5%");
  }
  return *percent / Decimal(100);
}

void choose_baseline(const Arguments& arguments, const Project& project, CostOptions& options) {
  const std::string word = arguments.text("--baseline");
  std::string names;
  for (const Baseline& baseline : project.baselines) {
    if (baseline.name == word || baseline.key == word) {
      options.baseline = baseline;
      return;
    }
    names += (names.empty() ? "; the project has \"" : ", \"") + baseline.name + "\"";
  }
  if (std::error_code ignored; !std::filesystem::exists(word, ignored)) {
    throw InputError("--baseline: \"" + word + "\" is neither a file nor a baseline" + names);
  }
  ReadOptions reading = read_options(arguments);
  reading.schedule.clear();
  reading.reads_costs = true;
  const ProjectFile earlier = read_project(InputFile(word), reading);
  measure_against(earlier.project, schedule(earlier.project), project, options);
}

}  // namespace

Flags pricing_flags() {
  return {
      {"--basis", "items|tasks", "Total the bill or the tasks; by default the bill, if one is priced"},
      {"--cost-schedule", "NAME", "Which IFC cost schedule; by default the largest"},
      {"--rounding", "total|line", "Round only what is shown, or each line of the bill first"},
      {"--price-date", "DATE", "Choose the bill's dated prices by this date, not by their tasks' dates"},
      {"--condition", "TEXT", "Count the prices that have this condition; repeatable", true},
  };
}

Flags cost_flags() {
  return pricing_flags() + Flags{
                               {"--period", "day|week|month", "The periods of the cash flow; by default months"},
                               {"--by", "wbs|category|resource", "Split each period of the cash flow"},
                               {"--baseline", "FILE|NAME", "Measure earned value against this"},
                               {"--retention", "PERCENT", "The share of each payment that is held until the end"},
                               {"--payment-delay", "DAYS", "Calendar days from each month's valuation to its payment"},
                               {"--discount-rate", "PERCENT", "The yearly rate for present values"},
                           };
}

CostOptions cost_options(const Arguments& arguments, const Project& project, CostOptions options) {
  if (arguments.has("--basis"))
    options.basis = arguments.text("--basis") == "items" ? CostBasis::items : CostBasis::tasks;
  if (arguments.has("--rounding"))
    options.rounding = arguments.text("--rounding") == "line" ? Rounding::line : Rounding::total;
  if (const auto time = arguments.time("--price-date")) options.price_date = time->date();
  if (arguments.has("--condition")) options.conditions = arguments.all("--condition");

  const std::string period = arguments.text("--period");
  if (period == "day") options.period = Period::day;
  if (period == "week") options.period = Period::week;
  if (period == "month") options.period = Period::month;
  const std::string by = arguments.text("--by");
  if (by == "wbs") options.flow_by = Breakdown::wbs;
  if (by == "category") options.flow_by = Breakdown::category;
  if (by == "resource") options.flow_by = Breakdown::resource;

  if (arguments.has("--retention") || arguments.has("--payment-delay") || arguments.has("--discount-rate")) {
    constexpr int longest_delay = 3650;
    options.terms = {share_of(arguments, "--retention"),
                     static_cast<int>(arguments.integer("--payment-delay", 0, longest_delay).value_or(0)),
                     share_of(arguments, "--discount-rate").to_double()};
  }
  if (arguments.has("--baseline")) choose_baseline(arguments, project, options);
  return options;
}

CostReport price_file(const ProjectFile& file, const Project& project, const Schedule& dates,
                      const CostOptions& options) {
  try {
    return price(project, dates, options);
  } catch (const InputError& error) {
    throw InputError(file.path + ": " + error.what());
  }
}

}  // namespace ifcplan::cli
