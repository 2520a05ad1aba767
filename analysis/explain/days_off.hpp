#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/schedule.hpp"

namespace ifcplan {

/// The holidays and closures of a schedule's calendars: days that the working week has, but an exception takes.
class DaysOff {
 public:
  explicit DaysOff(const Schedule& schedule);

  /// `2 days off (Good Friday and Easter Monday)`, or nothing if there are none within the span.
  [[nodiscard]] std::string text(const WorkCalendar& calendar, Span span) const;

 private:
  std::map<const WorkCalendar*, std::map<Date, std::string>> names_;
};

}  // namespace ifcplan
