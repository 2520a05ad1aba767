#pragma once

#include <optional>
#include <string_view>

#include "calendar/time.hpp"
#include "model/decimal.hpp"

// Dates and numbers as people of different countries type them.
namespace ifcplan::sheet {

/// What a text means under each of two conventions. A whole sheet follows one of them.
template <class Value>
struct Readings {
  std::optional<Value> first, second;

  [[nodiscard]] bool is_ambiguous() const { return first && second && *first != *second; }
  [[nodiscard]] std::optional<Value> any() const { return first ? first : second; }
};

struct TypedTime {
  Instant time;
  bool has_clock = false;
  bool operator==(const TypedTime&) const = default;
};

/// First with the day before the month, second with the month before the day. Reads `2027-03-01`, `1.3.27`,
/// `Mon 3/1/27 5:00 PM`, `01-Mar-27 A`, `March 1st, 2027`, `20270301` and Excel's day numbers.
Readings<TypedTime> read_time(std::string_view text);

/// First with a decimal point, second with a decimal comma. Reads thousands marks, currency signs and `(500)`.
Readings<Decimal> read_number(std::string_view text);

/// The time of one of Excel's day numbers.
std::optional<Instant> serial_time(double days, bool counts_from_1904 = false);

}  // namespace ifcplan::sheet
