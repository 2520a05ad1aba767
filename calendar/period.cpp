#include "calendar/period.hpp"

namespace ifcplan {

Date period_start(Date day, Period period) {
  if (period == Period::day) return day;
  return day - (period == Period::week ? day.weekday() - 1 : day.civil().day - 1);
}

Date next_period(Date day, Period period) {
  // From the first of any month, 31 days reach into the next one and no further.
  const int reach = period == Period::day ? 1 : period == Period::week ? 7 : 31;
  return period_start(period_start(day, period) + reach, period);
}

}  // namespace ifcplan
