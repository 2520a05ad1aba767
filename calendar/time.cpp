#include "calendar/time.hpp"

#include <date/date.h>
#include <fmt/core.h>

#include <cmath>

namespace ifcplan {
namespace {

date::year_month_day civil_of(int year, int month, int day) {
  return {date::year{year}, date::month{static_cast<unsigned>(month)}, date::day{static_cast<unsigned>(day)}};
}

}  // namespace

std::int64_t whole_seconds(double seconds) {
  constexpr double longest = 10'000 * 366.0 * seconds_per_day;
  if (!(std::abs(seconds) <= longest)) throw TimeError("a length of time is beyond the limit of 10,000 years");
  return std::llround(seconds);
}

bool Date::exists(int year, int month, int day) {
  const bool in_range = year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  return in_range && civil_of(year, month, day).ok();
}

Date Date::of(int year, int month, int day) {
  if (!exists(year, month, day)) throw TimeError(fmt::format("there is no date {:04}-{:02}-{:02}", year, month, day));
  return Date{date::sys_days{civil_of(year, month, day)}.time_since_epoch().count()};
}

CivilDate Date::civil() const {
  const date::year_month_day civil{date::sys_days{date::days{days}}};
  return {static_cast<int>(civil.year()), static_cast<int>(static_cast<unsigned>(civil.month())),
          static_cast<int>(static_cast<unsigned>(civil.day()))};
}

}  // namespace ifcplan
