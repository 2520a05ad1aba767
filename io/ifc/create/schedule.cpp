#include <fmt/format.h>

#include "io/ifc/cost/unit_reader.hpp"
#include "io/ifc/create/amendment.hpp"
#include "io/ifc/layouts.hpp"

namespace ifcplan::ifc::create {
namespace {

/// A model's own units stay as they are, so a currency that it does not state goes with the schedule.
void keep_currency(Amendment& amendment) {
  std::vector<Unit> units;
  Diagnostics of_units;
  const std::string stated = UnitReader(amendment.source.document, units, of_units).currency();
  const std::string& currency = amendment.project.currency;
  amendment.put_setting(own::currency, label_property(stated.empty() ? currency : ""));
  if (stated.empty() || currency.empty() || stated == currency) return;
  if (amendment.project.assignments.empty() && amendment.project.expenses.empty()) return;
  amendment.warnings.warn("currency_differs",
                          "rates and expenses go unconverted into a model that has another currency",
                          fmt::format("{} as {}", currency, stated));
}

}  // namespace

Id add_work_schedule(Amendment& amendment, std::string_view key, std::string_view name, std::string_view type,
                     Instant created, Instant start) {
  const std::string creation = amendment.instant(created);
  const std::string beginning = amendment.instant(start);
  const Id schedule = amendment.patch.add(fmt::format(
      "IFCWORKSCHEDULE({},$,{},{},$,$,$,$,{},$,.{}.{})", amendment.head(key, name),
      amendment.is_2x3 ? amendment.label(name) : "$", creation, beginning, type, amendment.is_2x3 ? ",$" : ""));
  amendment.declare(schedule);
  return schedule;
}

void amend_schedule(Amendment& amendment, bool must_exist) {
  const Project& project = amendment.project;
  if (amendment.schedule == 0 && must_exist) {
    // Its creation is dated by the project, so that the same input gives the same bytes on any day.
    amendment.schedule = add_work_schedule(amendment, amendment.origin != nullptr ? project.key : "",
                                           project.name.empty() ? "Schedule" : project.name, "PLANNED",
                                           project.data_date.value_or(project.start), project.start);
  }
  const Reading& reading = amendment.source.reading;
  const bool is_imported = amendment.origin != nullptr;
  // With these the file is read as before, though its stored dates and its calendars' users change.
  amendment.put_setting(own::version, version_property(reading.format_version));
  amendment.put_setting(own::calendar,
                        label_property(reading.chosen_calendar.empty() && !is_imported ? reading.assumed_calendar
                                                                                       : reading.chosen_calendar));
  amendment.put_setting(
      own::day_part,
      label_property(amendment.is_2x3 && amendment.old.tasks.empty() ? "hours" : reading.chosen_day_part));
  if (reading.keep_dates) amendment.put_setting(own::keep_dates, flag_property(true));
  if (!is_imported) return;
  amendment.put_setting(own::source_key, label_property(amendment.origin->key.empty() ? "-" : amendment.origin->key));
  keep_currency(amendment);
  if (amendment.old.start != project.start && amendment.source.schedule != 0) {
    amendment.patch.set(amendment.schedule,
                        control_layout(amendment.file.get(amendment.schedule), amendment.is_2x3).start,
                        amendment.instant(project.start));
  }
}

}  // namespace ifcplan::ifc::create
