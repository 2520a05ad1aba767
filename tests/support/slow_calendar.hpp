#pragma once

#include <random>
#include <vector>

#include "calendar/calendar_rules.hpp"

namespace ifcplan::test {

/// The second method for calendar arithmetic: a flag for every step of time, and walks over them.
/// It knows one weekly rule and dated exceptions, and shares no code with calendar/.
class SlowCalendar {
 public:
  SlowCalendar(const CalendarRules& rules, Date from, int day_count, std::int64_t step_seconds);
  void intersect(const SlowCalendar& other);

  [[nodiscard]] bool works_at(Instant time) const;
  [[nodiscard]] Instant add(Instant time, WorkTime work) const;
  [[nodiscard]] Instant next_start(Instant time) const;
  [[nodiscard]] Instant previous_finish(Instant time) const;
  [[nodiscard]] WorkTime work_between(Instant from, Instant to) const;

 private:
  Instant origin_;
  ElapsedTime step_;
  std::vector<char> works_;
};

/// A whole number from `least` to `most`, the same with every standard library.
int draw(std::mt19937& random, int least, int most);

/// At least three days a week, with day or night shifts in multiples of the step, and exceptions after `from`.
CalendarRules random_rules(std::mt19937& random, Date from, int step_seconds);

}  // namespace ifcplan::test
