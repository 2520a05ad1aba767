#pragma once

#include <compare>
#include <cstdint>
#include <stdexcept>

namespace ifcplan {

inline constexpr std::int64_t seconds_per_minute = 60;
inline constexpr std::int64_t seconds_per_hour = 3600;
inline constexpr std::int64_t seconds_per_day = 86400;

/// A time that cannot be had: beyond the years 1 to 9999, or on a calendar that has no work left. Counts as bad input.
class TimeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Rounds to whole seconds; throws TimeError for a length beyond 10,000 years, so sums of lengths cannot overflow.
std::int64_t whole_seconds(double seconds);

/// A length of time in seconds. The tag keeps working time and clock time apart.
template <class Tag>
struct Length {
  std::int64_t seconds = 0;

  constexpr Length() = default;
  constexpr explicit Length(std::int64_t count) : seconds(count) {}
  static Length of_hours(double count) { return Length{whole_seconds(count * seconds_per_hour)}; }

  [[nodiscard]] constexpr double hours() const { return static_cast<double>(seconds) / seconds_per_hour; }
  [[nodiscard]] Length times(double factor) const {
    return Length{whole_seconds(static_cast<double>(seconds) * factor)};
  }
  [[nodiscard]] constexpr bool is_zero() const { return seconds == 0; }

  constexpr auto operator<=>(const Length&) const = default;
  constexpr Length operator-() const { return Length{-seconds}; }
  constexpr Length operator+(Length other) const { return Length{seconds + other.seconds}; }
  constexpr Length operator-(Length other) const { return Length{seconds - other.seconds}; }
  constexpr Length& operator+=(Length other) { return *this = *this + other; }
  constexpr Length& operator-=(Length other) { return *this = *this - other; }
};

/// Time on a calendar. An elapsed task or lag has the round-the-clock calendar, so its length is a WorkTime too.
using WorkTime = Length<struct WorkTag>;
using ElapsedTime = Length<struct ElapsedTag>;

struct CivilDate {
  int year = 1970;
  int month = 1;
  int day = 1;
};

/// A day, counted from 1970-01-01.
struct Date {
  std::int32_t days = 0;

  constexpr Date() = default;
  constexpr explicit Date(std::int32_t count) : days(count) {}
  /// Throws TimeError for a day that does not exist.
  static Date of(int year, int month, int day);
  static bool exists(int year, int month, int day);

  [[nodiscard]] CivilDate civil() const;
  /// 1 is Monday, 7 is Sunday.
  [[nodiscard]] constexpr int weekday() const { return (days % 7 + 10) % 7 + 1; }

  constexpr auto operator<=>(const Date&) const = default;
  constexpr Date operator+(int count) const { return Date{days + count}; }
  constexpr Date operator-(int count) const { return Date{days - count}; }
  constexpr int operator-(Date other) const { return days - other.days; }
};

inline constexpr Date first_date{-719162};  // 0001-01-01
inline constexpr Date last_date{2932896};   // 9999-12-31

/// A moment on the site's wall clock, in seconds from 1970-01-01 00:00. There are no zones and no daylight saving.
struct Instant {
  std::int64_t seconds = 0;

  constexpr Instant() = default;
  constexpr explicit Instant(std::int64_t count) : seconds(count) {}
  constexpr explicit Instant(Date day, std::int64_t second_of_day = 0)
      : seconds(day.days * seconds_per_day + second_of_day) {}

  [[nodiscard]] constexpr Date date() const {
    return Date{static_cast<std::int32_t>(seconds / seconds_per_day - (seconds % seconds_per_day < 0 ? 1 : 0))};
  }
  [[nodiscard]] constexpr std::int32_t second_of_day() const {
    return static_cast<std::int32_t>(seconds - date().days * seconds_per_day);
  }

  constexpr auto operator<=>(const Instant&) const = default;
  constexpr Instant operator+(ElapsedTime length) const { return Instant{seconds + length.seconds}; }
  constexpr Instant operator-(ElapsedTime length) const { return Instant{seconds - length.seconds}; }
  constexpr ElapsedTime operator-(Instant other) const { return ElapsedTime{seconds - other.seconds}; }
};

/// "No bound" in comparisons. Never pass them to a calendar.
inline constexpr Instant long_ago{-(std::int64_t{1} << 60)};
inline constexpr Instant far_future{std::int64_t{1} << 60};

/// From `start` (included) to `finish` (not included).
struct Span {
  Instant start;
  Instant finish;
  constexpr bool operator==(const Span&) const = default;
};

}  // namespace ifcplan
