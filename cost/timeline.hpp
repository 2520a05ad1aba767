#pragma once

#include <span>
#include <vector>

#include "calendar/period.hpp"
#include "calendar/work_calendar.hpp"
#include "cost/report.hpp"

namespace ifcplan::cost {

/// An amount that is spent evenly over the working time of a span, or at its start if it has none.
struct Outlay {
  const WorkCalendar* calendar = nullptr;
  Span dates;
  Decimal amount;
};

/// Where a charge falls when its task has these dates.
Outlay outlay_of(const Charge& charge, const WorkCalendar& calendar, Span task_dates);

/// How much of an outlay is spent before `time`.
Decimal spent_by(const Outlay& outlay, Instant time);

/// The last day that a span touches.
inline Date last_day_of(Span dates) {
  return dates.finish > dates.start ? (dates.finish - ElapsedTime{1}).date() : dates.start.date();
}

/// Consecutive days, weeks or months.
class Timeline {
 public:
  /// Throws InputError if they are too many.
  Timeline(Date first, Date last, Period period);
  /// Just long enough for the outlays, of which there must be some.
  static Timeline over(std::span<const Outlay> outlays, Period period);

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  /// `size()` gives the day after the last period.
  [[nodiscard]] Date start(std::size_t period) const { return starts_[period]; }
  [[nodiscard]] std::size_t period_of(Date day) const;

  /// What falls in each period, not rounded. It takes time for each outlay and each period, not for each pair.
  [[nodiscard]] std::vector<Decimal> spread(std::span<const Outlay> outlays) const;

 private:
  std::vector<Date> starts_;
  Period period_;
};

/// Widens the days from `first` to `last` to hold the outlays.
void cover(std::span<const Outlay> outlays, Date& first, Date& last);

}  // namespace ifcplan::cost
