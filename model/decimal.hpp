#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ifcplan {

/// Money, rates and quantities. It hides a Boost.Multiprecision number, to keep that header out of ours.
/// Sums and products of a file's digits are exact. A quotient that never ends keeps over 50 digits, and rounding allows
/// for the rest, so 0.005 / 3 * 3 still rounds up.
class Decimal {
 public:
  Decimal();
  explicit Decimal(std::int64_t whole);
  /// `-12.50`, `1.`, `.5`, `1.E-5`; nothing else.
  static std::optional<Decimal> parse(std::string_view text);
  /// The shortest decimal that reads back as `value`. For factors such as units, never for money.
  static Decimal from_double(double value);

  /// `count` / 10^`places`: 1250 and 2 give 12.50.
  static Decimal scaled(std::int64_t count, int places);

  Decimal operator-() const;
  Decimal operator+(const Decimal& other) const;
  Decimal operator-(const Decimal& other) const;
  Decimal operator*(const Decimal& other) const;
  /// Throws std::domain_error for zero: callers check first, so that they can name the item.
  Decimal operator/(const Decimal& other) const;
  Decimal& operator+=(const Decimal& other);
  Decimal& operator-=(const Decimal& other);
  std::strong_ordering operator<=>(const Decimal& other) const;
  bool operator==(const Decimal& other) const;

  [[nodiscard]] bool is_zero() const;
  [[nodiscard]] Decimal abs() const;
  /// Without its fraction.
  [[nodiscard]] Decimal truncated() const;
  /// The whole part, which must fit.
  [[nodiscard]] std::int64_t to_integer() const;
  /// Half away from zero.
  [[nodiscard]] Decimal rounded(int places = 2) const;
  /// Rounded, with exactly that many places: `1250.00`.
  [[nodiscard]] std::string fixed(int places = 2) const;
  /// All digits up to the 30th place, with no exponent and no trailing zeros.
  [[nodiscard]] std::string text() const;
  /// For charts, indices and statistics.
  [[nodiscard]] double to_double() const;

 private:
  struct Access;
  alignas(8) std::array<std::byte, 56> storage_{};
};

}  // namespace ifcplan
