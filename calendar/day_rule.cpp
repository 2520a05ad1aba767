#include "calendar/day_rule.hpp"

#include <algorithm>
#include <bit>

#include "calendar/period.hpp"

namespace ifcplan {
namespace {

/// Returns false to stop.
using Visit = std::function<bool(Date)>;

/// Members of a small set as bits; `fallback` if the list is empty.
class Members {
 public:
  Members(const std::vector<int>& list, int fallback) {
    for (const int member : list) bits_ |= member >= 0 && member < 32 ? 1U << member : 0;
    if (list.empty()) bits_ = 1U << fallback;
  }
  [[nodiscard]] bool has(int member) const { return (bits_ >> member & 1U) != 0; }
  [[nodiscard]] int count_below(int member) const { return std::popcount(bits_ & ((1U << member) - 2)); }

 private:
  std::uint32_t bits_ = 0;
};

/// A recurrence, tied to the day that it counts from.
class Pattern {
 public:
  explicit Pattern(const DayRule& rule)
      : recurrence_(rule.recurrence),
        interval_(std::max(1, recurrence_.interval)),
        anchor_(rule.first.value_or(first_date)),
        civil_anchor_(anchor_.civil()),
        first_monday_(period_start(anchor_, Period::week)),
        days_(recurrence_.days, civil_anchor_.day),
        weekdays_(recurrence_.weekdays, anchor_.weekday()),
        months_(recurrence_.months, civil_anchor_.month) {}

  /// `from` is not before the anchor.
  void generate(Date from, Date to, const Visit& visit) const {
    if (is_by_month()) {
      for (Date first = period_start(from, Period::month); first <= to; first = next_period(first, Period::month)) {
        if (!selects_month(first.civil())) continue;
        for (const Date day : days_of_month(first)) {
          if (day >= from && day <= to && !visit(day)) return;
        }
      }
      return;
    }
    for (Date day = from; day <= to; day = day + 1) {
      if (selects(day) && !visit(day)) return;
    }
  }

 private:
  [[nodiscard]] bool is_yearly() const {
    return recurrence_.type == RecurrenceType::yearly_by_day || recurrence_.type == RecurrenceType::yearly_by_position;
  }
  [[nodiscard]] bool is_by_position() const {
    return recurrence_.type == RecurrenceType::monthly_by_position ||
           recurrence_.type == RecurrenceType::yearly_by_position;
  }
  [[nodiscard]] bool is_by_month() const {
    return is_yearly() || is_by_position() || recurrence_.type == RecurrenceType::monthly_by_day;
  }

  [[nodiscard]] bool selects(Date day) const {
    if (recurrence_.type == RecurrenceType::daily || recurrence_.type == RecurrenceType::by_day_count) {
      return (day - anchor_) % interval_ == 0;
    }
    if (!weekdays_.has(day.weekday())) return false;
    if (interval_ == 1) return true;
    const int weeks = (day - first_monday_) / 7;
    if (recurrence_.type == RecurrenceType::weekly) return weeks % interval_ == 0;
    const int listed_before = weeks * weekdays_.count_below(8) + weekdays_.count_below(day.weekday()) -
                              weekdays_.count_below(anchor_.weekday());
    return listed_before % interval_ == 0;
  }

  [[nodiscard]] bool selects_month(CivilDate month) const {
    const int years = month.year - civil_anchor_.year;
    if (is_yearly()) return years % interval_ == 0 && months_.has(month.month);
    return (years * 12 + month.month - civil_anchor_.month) % interval_ == 0;
  }

  [[nodiscard]] std::vector<Date> days_of_month(Date first) const {
    std::vector<Date> found;
    const Date end = next_period(first, Period::month);
    for (Date day = first; day < end; day = day + 1) {
      if (is_by_position() ? weekdays_.has(day.weekday()) : days_.has(day - first + 1)) found.push_back(day);
    }
    if (!is_by_position() || recurrence_.position == 0) return found;
    const int count = static_cast<int>(found.size());
    const int place = recurrence_.position > 0 ? recurrence_.position - 1 : count + recurrence_.position;
    if (place < 0 || place >= count) return {};
    return {found[static_cast<std::size_t>(place)]};
  }

  const Recurrence& recurrence_;
  int interval_;
  Date anchor_;
  CivilDate civil_anchor_;
  Date first_monday_;
  Members days_, weekdays_, months_;
};

/// Occurrences need a first day to be counted from.
bool is_counted(const DayRule& rule) { return rule.first && rule.recurrence.occurrences; }

}  // namespace

DayRule DayRule::weekly(std::vector<int> weekdays, std::vector<Shift> shifts) {
  return {.recurrence = {.type = RecurrenceType::weekly, .weekdays = std::move(weekdays)}, .shifts = std::move(shifts)};
}

DayRule DayRule::dated(Date first, Date last, std::vector<Shift> shifts) {
  return {.first = first, .last = last, .shifts = std::move(shifts)};
}

void for_each_day(const DayRule& rule, Date from, Date to, const std::function<void(Date)>& visit) {
  from = std::max(from, rule.first.value_or(first_date));
  to = std::min(to, rule.last.value_or(last_date));
  if (from > to) return;
  const bool counted = is_counted(rule);
  int left = counted ? *rule.recurrence.occurrences : 0;
  Pattern(rule).generate(counted ? *rule.first : from, to, [&](Date day) {
    if (counted && left <= 0) return false;
    if (counted) --left;
    if (day >= from) visit(day);
    return true;
  });
}

std::optional<Date> last_day(const DayRule& rule) {
  if (!is_counted(rule)) return rule.last;
  Date last = *rule.first;
  for_each_day(rule, first_date, last_date, [&](Date day) { last = day; });
  return last;
}

}  // namespace ifcplan
