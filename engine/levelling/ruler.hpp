#pragma once

#include "calendar/work_calendar.hpp"
#include "engine/levelling/profile.hpp"

namespace ifcplan::levelling {

/// A calendar's working time in seconds from the start of a window. Outside the window it works round the clock, so a
/// pass that overshoots, as late passes do, never runs off the end of a calendar.
class Ruler {
 public:
  Ruler(const WorkCalendar& calendar, Span window)
      : calendar_(&calendar),
        window_(window),
        zero_(calendar.position(window.start).seconds),
        length_(calendar.position(window.finish).seconds - zero_),
        inner_length_(length_) {
    // A calendar without breaks needs no look-ups.
    if (length_ != (window.finish - window.start).seconds) return;
    window_.finish = window.start;
    inner_length_ = 0;
  }

  [[nodiscard]] const WorkCalendar& calendar() const { return *calendar_; }
  /// The calendar's own position at the start of the window.
  [[nodiscard]] Tick zero() const { return zero_; }
  /// The work within the window.
  [[nodiscard]] Tick length() const { return length_; }

  [[nodiscard]] Tick position(Instant time) const {
    if (time <= window_.start) return (time - window_.start).seconds;
    if (time >= window_.finish) return inner_length_ + (time - window_.finish).seconds;
    return calendar_->position(time).seconds - zero_;
  }
  /// The latest instant at a position: Monday 08:00.
  [[nodiscard]] Instant start_at(Tick position) const {
    if (position < 0) return window_.start + ElapsedTime{position};
    if (position >= inner_length_) return window_.finish + ElapsedTime{position - inner_length_};
    return calendar_->start_at(WorkTime{zero_ + position});
  }
  /// The earliest instant at a position: Friday 17:00.
  [[nodiscard]] Instant finish_at(Tick position) const { return start_at(position - 1) + ElapsedTime{1}; }
  /// The last position whose work opens no later than `time`.
  [[nodiscard]] Tick last_start_by(Instant time) const { return position(time + ElapsedTime{1}) - 1; }

 private:
  const WorkCalendar* calendar_;
  Span window_;  // in which the calendar is asked
  Tick zero_;
  Tick length_;
  Tick inner_length_;  // of `window_`
};

constexpr Tick divide_down(Tick value, Tick by) { return value / by - (value % by < 0 ? 1 : 0); }
constexpr Tick divide_up(Tick value, Tick by) { return -divide_down(-value, by); }

}  // namespace ifcplan::levelling
