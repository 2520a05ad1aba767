#include "tests/support/slow_calendar.hpp"

#include <algorithm>

namespace ifcplan::test {
namespace {

std::vector<Shift> shifts_on(const CalendarRules& rules, Date day) {
  const DayRule* narrowest = nullptr;
  for (const DayRule& rule : rules.exceptions) {
    if (day < *rule.first || day > *rule.last) continue;
    if (narrowest == nullptr || *rule.last - *rule.first <= *narrowest->last - *narrowest->first) narrowest = &rule;
  }
  if (narrowest != nullptr) return narrowest->shifts;
  const DayRule& week = rules.working.front();
  const std::vector<int>& weekdays = week.recurrence.weekdays;
  const int weekday = (day.days + 3) % 7 + 1;  // 1970-01-01 was a Thursday
  const bool works = weekdays.empty() || std::count(weekdays.begin(), weekdays.end(), weekday) > 0;
  return works ? week.shifts : std::vector<Shift>{};
}

std::vector<Shift> random_shifts(std::mt19937& random, int step_seconds) {
  const int hour = 3600 / step_seconds;
  std::vector<Shift> shifts;
  for (int count = draw(random, 1, 2); count > 0; --count) {
    const int start = draw(random, 0, 24 * hour - 1);
    shifts.push_back({start * step_seconds, (start + draw(random, 5 * hour, 12 * hour)) % (24 * hour) * step_seconds});
  }
  return shifts;
}

}  // namespace

SlowCalendar::SlowCalendar(const CalendarRules& rules, Date from, int day_count, std::int64_t step_seconds)
    : origin_(from), step_(step_seconds), works_(static_cast<std::size_t>((day_count + 2) * 86400L / step_seconds)) {
  for (int offset = 0; offset < day_count; ++offset) {
    for (const Shift& shift : shifts_on(rules, from + offset)) {
      const std::int64_t finish = shift.finish > shift.start ? shift.finish : shift.finish + 86400;
      for (std::int64_t second = shift.start; second < finish; second += step_seconds) {
        works_.at(static_cast<std::size_t>((offset * 86400L + second) / step_seconds)) = 1;
      }
    }
  }
}

void SlowCalendar::intersect(const SlowCalendar& other) {
  for (std::size_t at = 0; at < works_.size(); ++at) works_[at] = works_[at] != 0 ? other.works_.at(at) : char{0};
}

bool SlowCalendar::works_at(Instant time) const {
  return works_.at(static_cast<std::size_t>((time.seconds - origin_.seconds) / step_.seconds)) != 0;
}

Instant SlowCalendar::add(Instant time, WorkTime work) const {
  for (; work.seconds > 0; time = time + step_) work.seconds -= works_at(time) ? step_.seconds : 0;
  for (; work.seconds < 0; time = time - step_) work.seconds += works_at(time - step_) ? step_.seconds : 0;
  return time;
}

Instant SlowCalendar::next_start(Instant time) const {
  while (!works_at(time)) time = time + step_;
  return time;
}

Instant SlowCalendar::previous_finish(Instant time) const {
  while (!works_at(time - step_)) time = time - step_;
  return time;
}

WorkTime SlowCalendar::work_between(Instant from, Instant to) const {
  WorkTime work;
  for (Instant time = std::min(from, to); time < std::max(from, to); time = time + step_) {
    work.seconds += works_at(time) ? step_.seconds : 0;
  }
  return to < from ? -work : work;
}

int draw(std::mt19937& random, int least, int most) {
  return least + static_cast<int>(random() % static_cast<unsigned>(most - least + 1));
}

CalendarRules random_rules(std::mt19937& random, Date from, int step_seconds) {
  std::vector<int> weekdays{2, 3, 4};
  for (const int weekday : {1, 5, 6, 7}) {
    if (draw(random, 0, 1) == 1) weekdays.push_back(weekday);
  }
  CalendarRules rules{"Random", {DayRule::weekly(weekdays, random_shifts(random, step_seconds))}};
  for (int count = draw(random, 0, 6); count > 0; --count) {
    const Date first = from + draw(random, 0, 30);
    const Date last = first + draw(random, 0, 5);
    const bool closed = draw(random, 0, 1) == 1;
    rules.exceptions.push_back(
        DayRule::dated(first, last, closed ? std::vector<Shift>{} : random_shifts(random, step_seconds)));
  }
  return rules;
}

}  // namespace ifcplan::test
