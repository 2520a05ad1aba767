#include "io/ifc/read/fit.hpp"

namespace ifcplan::ifc {

Fit fit_of(const Evidence& task, const WorkCalendar& calendar, const DurationUnits& units) try {
  const std::int64_t work = length_of(task.duration, units).seconds;
  const std::int64_t day = units.day.seconds;
  const auto [start, finish] = task.dates;
  const Date last = (finish - ElapsedTime{1}).date();
  // A finish at midnight may follow idle days; any other stored date on one speaks against the calendar.
  const bool starts_idle = calendar.work_on(start.date()).is_zero();
  if (day <= 0 || starts_idle || (finish.second_of_day() != 0 && calendar.work_on(last).is_zero()))
    return Fit::not_at_all;
  if (calendar.work_between(start, finish).seconds == work) return Fit::exactly;

  // Dates in whole days say nothing about a duration in hours alone: IfcOpenShell gives every such task one day.
  if (task.duration.days == 0 && task.duration.seconds < seconds_per_day) return Fit::not_at_all;
  const std::int64_t days = (calendar.work_between(Instant{start.date()}, Instant{last + 1}).seconds + day / 2) / day;
  if (days == (work + day - 1) / day) return Fit::rounded_up_to_days;
  return days == work / day ? Fit::cut_to_days : Fit::not_at_all;
} catch (const TimeError&) {
  return Fit::not_at_all;
}

bool is_clearly_better(std::span<const Fit> challenger, std::span<const Fit> holder) {
  std::size_t wins = 0;
  std::size_t losses = 0;
  std::size_t unexplained = 0;
  std::size_t explained = 0;
  for (std::size_t i = 0; i < challenger.size(); ++i) {
    wins += challenger[i] > holder[i] ? 1 : 0;
    losses += challenger[i] < holder[i] ? 1 : 0;
    ++(challenger[i] == Fit::not_at_all ? unexplained : explained);
  }
  // One odd task among many is a slip, not a habit.
  return wins > 4 * losses && explained > unexplained && (wins > 1 || challenger.size() <= 4);
}

}  // namespace ifcplan::ifc
