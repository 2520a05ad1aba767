#include "cli/flags.hpp"

#include "calendar/time_text.hpp"
#include "cli/search_flags.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

std::pair<std::string, double> capacity_of(const std::string& text) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos || equals == 0) {
    throw UsageError("--capacity: \"" + text + "\" is not NAME=N, such as \"Tower crane=2\"");
  }
  const Arguments units{.values = {{"--capacity", {text.substr(equals + 1)}}}};
  return {text.substr(0, equals), *units.number("--capacity")};
}

ShownCritical critical_rule_of(const std::string& text) {
  if (text == "driving") return {ShownCritical::Rule::driving};
  const std::optional<TypedDuration> typed = parse_typed_duration(text);
  using Unit = TypedDuration::Unit;
  if (!typed || typed->elapsed || typed->unit > Unit::weeks) {
    throw UsageError("--critical: \"" + text + "\" is neither driving nor a length of work such as 2d, 12h or 1w");
  }
  constexpr double days_in_a_week = 5;
  if (typed->unit == Unit::minutes || typed->unit == Unit::hours) {
    return {ShownCritical::Rule::float_up_to, 0, typed->length({}, {})};
  }
  return {ShownCritical::Rule::float_up_to, typed->amount * (typed->unit == Unit::weeks ? days_in_a_week : 1)};
}

}  // namespace

Flags input_flags() {
  const Flags flags{
      {"--scenario", "NAME", "Which scenario of a study file; by default its base"},
      {"--schedule", "NAME", "Which work schedule or P6 project; by default the largest"},
      {"--start", "DATE", "Start the project then, such as 2027-03-01 or 2027-03-01T13:00"},
      {"--data-date", "DATE", "The date that progress is reported to"},
      {"--finish-by", "DATE", "Measure float against this finish; exit code 1 if it is missed"},
      {"--keep-dates", "", "No task starts before its stored start"},
      {"--lag-calendar", "predecessor|successor|project|elapsed", "The calendar that lags run on"},
      {"--out-of-sequence", "retained|override", "Retained logic or progress override"},
      {"--capacity", "NAME=N", "Set a resource's capacity; repeatable", true},
      {"--clear-levelling", "", "Drop the levelling that the file holds"},
      {"--critical", "RULE",
       "What is critical: driving, for the chain that drives the finish, or float up to a length: 2d"},
      {"--calendar", "NAME", "The calendar of IFC tasks that have none"},
      {"--day-part", "hours|share|clock", "Whether PT12H in an IFC file is 12 working hours or half a day"},
      {"--update", "SHEET", "Apply the progress in a .csv or .xlsx; --table progress writes one to fill in"},
      {"--date-order", "dmy|mdy", "Whether 01/02/2027 in a sheet is in February or in January"},
      {"--encoding", "NAME", "The code page of an XER or CSV file, such as cp1251"},
  };
  // A study can ask for levelling, whatever the command.
  return in_group("Input", flags) + search_flags();
}

Flags output_flags() {
  const Flags flags{
      {"-o", "PATH", "Write .ifc .ifczip .xer .xml .html .xlsx .csv .json or .db; repeatable", true},
      {"--in-place", "", "Write over the input file"},
      {"--table", "NAME", "The table to print whole, or to write to a .csv; a wrong name lists them"},
      {"--json", "", "Print the result as JSON"},
      {"--strict", "", "Exit code 1 if there is a warning"},
      {"--ifc-float", "work|elapsed", "Write IFC floats in working or elapsed time"},
      {"--ifc-schema", "IFC4|IFC4X3", "The schema of a new IFC file; by default IFC4"},
      {"--into", "MODEL", "Put the schedule into this IFC model, or update it there"},
      {"--save-baseline", "NAME", "Store the dates and costs as a baseline in the IFC output"},
  };
  return in_group("Output", flags);
}

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options;
  options.schedule = arguments.text("--schedule");
  options.encoding = arguments.text("--encoding");
  options.calendar = arguments.text("--calendar");
  options.day_part = arguments.text("--day-part");
  options.cost_schedule = arguments.text("--cost-schedule");
  options.date_order = arguments.text("--date-order");
  options.start = arguments.time("--start");
  options.data_date = arguments.time("--data-date");
  return options;
}

Overrides overrides(const Arguments& arguments) {
  Overrides given{.start = arguments.time("--start"),
                  .data_date = arguments.time("--data-date"),
                  .finish_by = arguments.time("--finish-by", BareDate::day_end),
                  .keep_dates = arguments.has("--keep-dates"),
                  .clear_levelling = arguments.has("--clear-levelling")};
  if (const std::string word = arguments.text("--lag-calendar"); !word.empty()) {
    given.lag_calendar = word == "predecessor" ? LagCalendar::predecessor
                         : word == "successor" ? LagCalendar::successor
                         : word == "project"   ? LagCalendar::project
                                               : LagCalendar::elapsed;
  }
  if (const std::string word = arguments.text("--out-of-sequence"); !word.empty()) {
    given.out_of_sequence = word == "retained" ? OutOfSequence::retained_logic : OutOfSequence::progress_override;
  }
  if (arguments.has("--critical")) given.shown_critical = critical_rule_of(arguments.text("--critical"));
  for (const std::string& text : arguments.all("--capacity")) given.capacities.push_back(capacity_of(text));
  return given;
}

WriteOptions write_options(const Arguments& arguments) {
  WriteOptions options;
  options.overrides = overrides(arguments);
  options.ifc_float = arguments.text("--ifc-float");
  options.ifc_schema = arguments.text("--ifc-schema");
  options.into = arguments.text("--into");
  options.save_baseline = arguments.text("--save-baseline");
  return options;
}

}  // namespace ifcplan::cli
