#include "calendar/calendar_rules.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace ifcplan {
namespace {

/// In days. A yearly holiday has no end, yet it is narrower than a month of longer hours.
std::int64_t width(const DayRule& rule) {
  const auto listed = [](const std::vector<int>& list) { return std::max<std::int64_t>(1, std::ssize(list)); };
  const Recurrence& recurrence = rule.recurrence;
  if (recurrence.type == RecurrenceType::yearly_by_day) return listed(recurrence.months) * listed(recurrence.days);
  if (recurrence.type == RecurrenceType::yearly_by_position) {
    return listed(recurrence.months) * (recurrence.position == 0 ? 5 * listed(recurrence.weekdays) : 1);
  }
  return last_day(rule).value_or(last_date) - rule.first.value_or(first_date) + 1;
}

/// The rules that can select a day from `from` to `to`, with their widths.
std::vector<std::pair<std::int64_t, const DayRule*>> widest_first(const std::vector<DayRule>& rules, Date from,
                                                                  Date to) {
  std::vector<std::pair<std::int64_t, const DayRule*>> sorted;
  for (const DayRule& rule : rules) {
    if (rule.first.value_or(from) <= to && rule.last.value_or(to) >= from) sorted.emplace_back(width(rule), &rule);
  }
  std::stable_sort(sorted.begin(), sorted.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  return sorted;
}

/// The hours of each day of a window. Wide rules are painted first, and narrow ones over them.
class Days {
 public:
  Days(const CalendarRules& rules, Date from, Date to, bool with_exceptions = true)
      : from_(from), to_(to), kind_of_day_(static_cast<std::size_t>(to - from + 1), 0) {
    kinds_.push_back({});
    for (const auto& [days, rule] : widest_first(rules.working, from, to)) paint_working(*rule, days);
    if (!with_exceptions) return;
    for (const auto& [days, rule] : widest_first(rules.exceptions, from, to)) {
      const std::uint32_t kind = add_kind({rule->shifts, rule}, days);
      for_each_day(*rule, from, to, [&](Date day) { kind_on(day) = kind; });
    }
  }

  [[nodiscard]] const DayHours& on(Date day) const {
    return kinds_[kind_of_day_[static_cast<std::size_t>(day - from_)]].hours;
  }

 private:
  struct Kind {
    DayHours hours;
    std::int64_t width = -1;
  };

  std::uint32_t& kind_on(Date day) { return kind_of_day_[static_cast<std::size_t>(day - from_)]; }

  std::uint32_t add_kind(DayHours hours, std::int64_t days) {
    std::sort(hours.shifts.begin(), hours.shifts.end());
    hours.shifts.erase(std::unique(hours.shifts.begin(), hours.shifts.end()), hours.shifts.end());
    kinds_.push_back({std::move(hours), days});
    return static_cast<std::uint32_t>(kinds_.size() - 1);
  }

  void paint_working(const DayRule& rule, std::int64_t days) {
    const std::uint32_t alone = add_kind({rule.shifts}, days);
    std::map<std::uint32_t, std::uint32_t> united;
    for_each_day(rule, from_, to_, [&](Date day) {
      std::uint32_t& kind = kind_on(day);
      if (kinds_[kind].width != days) {
        kind = alone;
        return;
      }
      const auto [entry, is_new] = united.try_emplace(kind);
      if (is_new) {
        DayHours both = kinds_[kind].hours;
        both.shifts.insert(both.shifts.end(), rule.shifts.begin(), rule.shifts.end());
        entry->second = add_kind(std::move(both), days);
      }
      kind = entry->second;
    });
  }

  Date from_, to_;
  std::vector<std::uint32_t> kind_of_day_;
  std::vector<Kind> kinds_;
};

/// Of shifts in order of start, with overlaps counted once.
std::int64_t total_length(const std::vector<Shift>& shifts) {
  std::int64_t total = 0;
  std::int32_t reached = 0;
  for (const Shift& shift : shifts) {
    const std::int32_t finish = shift.start + shift.length();
    total += std::max(0, finish - std::max(reached, shift.start));
    reached = std::max(reached, finish);
  }
  return total;
}

/// The most frequent length that is not zero; of equally frequent ones, the longest.
WorkTime most_common(std::map<std::int64_t, int> counts) {
  counts.erase(0);
  const auto best = std::max_element(counts.rbegin(), counts.rend(),
                                     [](const auto& a, const auto& b) { return a.second < b.second; });
  return WorkTime{best == counts.rend() ? 0 : best->first};
}

/// A year in which the widest rule that has hours applies.
Date sample_start(const std::vector<DayRule>& rules, int days) {
  for (const auto& [unused, rule] : widest_first(rules, first_date, last_date)) {
    if (rule->shifts.empty()) continue;
    const Date start = rule->first.value_or(rule->last ? *rule->last - days : Date::of(2001, 1, 1));
    return std::clamp(start, first_date, last_date - days);
  }
  return Date{};
}

UsualHours usual_in(const CalendarRules& rules, bool with_exceptions) {
  constexpr int sample_days = 52 * 7;
  const Date from = sample_start(with_exceptions ? rules.exceptions : rules.working, sample_days);
  const Days days(rules, from, from + sample_days, with_exceptions);
  std::map<std::int64_t, int> day_counts;
  std::map<std::int64_t, int> week_counts;
  std::int64_t week = 0;
  for (int offset = 0; offset < sample_days; ++offset) {
    const std::int64_t length = total_length(days.on(from + offset).shifts);
    ++day_counts[length];
    week += length;
    if (offset % 7 == 6) ++week_counts[std::exchange(week, 0)];
  }
  UsualHours usual{{}, most_common(day_counts), most_common(week_counts)};
  for (int offset = 0; offset < sample_days && usual.shifts.empty(); ++offset) {
    const std::vector<Shift>& shifts = days.on(from + offset).shifts;
    if (total_length(shifts) == usual.day.seconds) usual.shifts = shifts;
  }
  return usual;
}

}  // namespace

CalendarRules CalendarRules::round_the_clock() { return {"24 hours", {DayRule{.shifts = {{0, 24 * 3600}}}}}; }

CalendarRules CalendarRules::office_week() {
  return {"Standard", {DayRule::weekly({1, 2, 3, 4, 5}, {{8 * 3600, 12 * 3600}, {13 * 3600, 17 * 3600}})}};
}

std::vector<Span> working_spans(const CalendarRules& rules, Date from, Date to) {
  const Span window{Instant{from}, Instant{to + 1}};
  const Days days(rules, from - 1, to);  // the night shift of the day before reaches in
  std::vector<Span> spans;
  for (Date day = from - 1; day <= to; day = day + 1) {
    for (const Shift& shift : days.on(day).shifts) {
      const Instant start = std::max(window.start, Instant{day, shift.start});
      const Instant finish = std::min(window.finish, Instant{day, shift.start + shift.length()});
      if (start >= finish) continue;
      if (!spans.empty() && start <= spans.back().finish) {
        spans.back().finish = std::max(spans.back().finish, finish);
      } else {
        spans.push_back({start, finish});
      }
    }
  }
  return spans;
}

DayHours hours_on(const CalendarRules& rules, Date day) { return Days(rules, day, day).on(day); }

UsualHours usual_hours(const CalendarRules& rules) {
  const UsualHours usual = usual_in(rules, false);
  return usual.day.is_zero() ? usual_in(rules, true) : usual;
}

}  // namespace ifcplan
