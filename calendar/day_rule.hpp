#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "calendar/time.hpp"

namespace ifcplan {

/// Hours of work, in seconds from midnight. One that ends at or before its start runs past midnight, and belongs
/// to the day on which it starts.
struct Shift {
  std::int32_t start = 0;
  std::int32_t finish = 0;

  [[nodiscard]] constexpr std::int32_t length() const {
    return finish > start ? finish - start : finish - start + static_cast<std::int32_t>(seconds_per_day);
  }
  constexpr auto operator<=>(const Shift&) const = default;
};

enum class RecurrenceType : std::uint8_t {
  daily,
  weekly,
  monthly_by_day,
  monthly_by_position,
  yearly_by_day,
  yearly_by_position,
  by_day_count,     // as daily
  by_weekday_count  // every interval-th day among the listed weekdays
};

/// Which days recur. Weeks run from Monday; a list that a type needs but lacks is taken from the rule's first day.
struct Recurrence {
  RecurrenceType type = RecurrenceType::daily;
  std::vector<int> days;      // of the month; a day that a month lacks is skipped
  std::vector<int> weekdays;  // 1 is Monday
  std::vector<int> months;
  int position = 0;  // among the month's days of the listed weekdays, taken together; -1 is the last, 0 all
  int interval = 1;
  std::optional<int> occurrences;  // counts days

  bool operator==(const Recurrence&) const = default;
};

/// The hours of some days: a line of the working week, or an exception. With no shifts they are days off.
struct DayRule {
  std::string name;
  std::optional<Date> first;  // both ends count; interval and occurrences count from `first`
  std::optional<Date> last;
  Recurrence recurrence;  // by default every day
  std::vector<Shift> shifts;

  static DayRule weekly(std::vector<int> weekdays, std::vector<Shift> shifts);
  static DayRule dated(Date first, Date last, std::vector<Shift> shifts = {});
  bool operator==(const DayRule&) const = default;
};

/// Calls `visit` in order with each day of the rule from `from` to `to`, both included.
void for_each_day(const DayRule& rule, Date from, Date to, const std::function<void(Date)>& visit);

/// The last day that the rule can select, by its range and its occurrences. None if it goes on for ever.
std::optional<Date> last_day(const DayRule& rule);

}  // namespace ifcplan
