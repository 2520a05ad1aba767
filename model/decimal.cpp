#include "model/decimal.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <charconv>
#include <cmath>
#include <new>
#include <stdexcept>

#include "base/ascii.hpp"

namespace ifcplan {
namespace {

using Number = boost::multiprecision::cpp_dec_float<50>;

constexpr int largest_exponent = 400;  // beyond any double, so beyond any exporter
constexpr int kept_digits = 60;
constexpr int text_places = 30;
constexpr int chunk_digits = 18;
constexpr unsigned long long short_divisor = 100'000'000;  // below it Boost divides exactly, by long division

const Number& power_of_ten(int exponent) {
  constexpr int reach = largest_exponent + kept_digits;
  static const auto powers = [] {
    std::array<Number, 2 * reach + 1> all;
    const Number tenth("0.1");
    all[reach] = 1LL;
    for (int step = 1; step <= reach; ++step) {
      all[reach + step] = all[reach + step - 1];
      all[reach + step].mul_unsigned_long_long(10);
      all[reach - step] = all[reach - step + 1];
      all[reach - step] *= tenth;
    }
    return all;
  }();
  return powers.at(reach + exponent);
}

/// Multiplies by 10^places. A short factor takes one pass over the digits, where a full product takes ten.
void shift_point(Number& number, int places) {
  static constexpr std::array<unsigned, 8> short_powers{1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000};
  if (places < 0 || places >= std::ssize(short_powers)) {
    number *= power_of_ten(places);
  } else if (places > 0) {
    number.mul_unsigned_long_long(short_powers[places]);
  }
}

Number whole_number(std::int64_t value) {
  Number number;
  number = static_cast<long long>(value);
  return number;
}

Number magnitude(Number number) {
  if (number.isneg()) number.negate();
  return number;
}

/// |number| x 10^places, rounded half up to a whole number.
Number rounded_units(const Number& number, int places) {
  // A quotient can fall short of a true half by its last digits; no input has digits this far out.
  static const Number half("0.500000000000000000000000000001");
  Number units = magnitude(number);
  shift_point(units, places);
  units += half;
  return units.extract_integer_part();
}

std::string digits_of(const Number& whole) {
  if (whole.iszero()) return "0";
  if (whole.order() < chunk_digits) return std::to_string(whole.extract_signed_long_long());
  const std::string text = whole.str(1, std::ios_base::fixed);
  return text.substr(0, text.find('.'));
}

/// Divides exactly if the divisor has few digits, as nearly all have.
bool divide_short(Number& quotient, const Number& divisor) {
  const int places = 7 - static_cast<int>(divisor.order());
  if (std::abs(places) > largest_exponent) return false;
  Number whole = magnitude(divisor);
  shift_point(whole, places);
  if (!whole.isint() || whole.extract_unsigned_long_long() >= short_divisor) return false;
  shift_point(quotient, places);
  quotient.div_unsigned_long_long(whole.extract_unsigned_long_long());
  if (divisor.isneg()) quotient.negate();
  return true;
}

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<int> parse_exponent(std::string_view text) {
  const bool negative = take_sign(text);
  int exponent = 0;
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  if (std::from_chars(text.data(), text.data() + text.size(), exponent).ec != std::errc{}) return std::nullopt;
  return negative ? -exponent : exponent;
}

}  // namespace

struct Decimal::Access {
  static_assert(sizeof(Number) <= sizeof(storage_) && std::is_trivially_destructible_v<Number>);
  static Number& of(Decimal& value) { return *std::launder(reinterpret_cast<Number*>(value.storage_.data())); }
  static const Number& of(const Decimal& value) {
    return *std::launder(reinterpret_cast<const Number*>(value.storage_.data()));
  }
  static Decimal from(const Number& number) {
    Decimal value;
    of(value) = number;
    return value;
  }
};

Decimal::Decimal() { new (storage_.data()) Number; }
Decimal::Decimal(std::int64_t whole) { new (storage_.data()) Number(whole_number(whole)); }

Decimal Decimal::scaled(std::int64_t count, int places) {
  Decimal value(count);
  if (places != 0) Access::of(value) *= power_of_ten(-places);
  return value;
}

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool negative = take_sign(text);
  std::int64_t exponent = 0;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    const auto stated = parse_exponent(text.substr(mark + 1));
    if (!stated) return std::nullopt;
    exponent = *stated;
    text = text.substr(0, mark);
  }
  std::int64_t head = 0;  // the first digits, which are nearly always all
  Number all;
  int digits = 0;
  bool after_point = false;
  for (const char letter : text) {
    if (letter == '.' && !after_point) {
      after_point = true;
      continue;
    }
    if (!is_digit(letter)) return std::nullopt;
    if (after_point) --exponent;
    if (digits < chunk_digits) {
      head = head * 10 + (letter - '0');
      if (head != 0 && ++digits == chunk_digits) all = whole_number(head);
    } else if (digits < kept_digits) {
      all.mul_unsigned_long_long(10) += whole_number(letter - '0');
      ++digits;
    } else {
      ++exponent;
    }
  }
  if (text.size() == (after_point ? 1U : 0U)) return std::nullopt;
  if (head == 0) return Decimal();
  if (std::abs(exponent + digits) > largest_exponent) return std::nullopt;
  if (digits < chunk_digits) all = whole_number(head);
  if (exponent != 0) all *= power_of_ten(static_cast<int>(exponent));
  if (negative) all.negate();
  return Access::from(all);
}

Decimal Decimal::from_double(double value) {
  if (std::abs(value) < 1e15 && value == std::trunc(value)) return Decimal(static_cast<std::int64_t>(value));
  std::array<char, 32> buffer{};
  const char* end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr;
  const auto parsed = parse({buffer.data(), static_cast<std::size_t>(end - buffer.data())});
  if (!parsed) throw std::domain_error("a number is not finite");
  return *parsed;
}

Decimal Decimal::operator-() const {
  Decimal result = *this;
  Access::of(result).negate();
  return result;
}

Decimal Decimal::operator+(const Decimal& other) const { return Decimal(*this) += other; }
Decimal Decimal::operator-(const Decimal& other) const { return Decimal(*this) -= other; }

Decimal Decimal::operator*(const Decimal& other) const {
  Decimal result = *this;
  Access::of(result) *= Access::of(other);
  return result;
}

Decimal Decimal::operator/(const Decimal& other) const {
  if (Access::of(other).iszero()) throw std::domain_error("division by zero");
  Decimal result = *this;
  if (!divide_short(Access::of(result), Access::of(other))) Access::of(result) /= Access::of(other);
  return result;
}

Decimal& Decimal::operator+=(const Decimal& other) {
  if (!Access::of(other).iszero()) Access::of(*this) += Number(Access::of(other));
  return *this;
}

Decimal& Decimal::operator-=(const Decimal& other) { return *this += -other; }

std::strong_ordering Decimal::operator<=>(const Decimal& other) const {
  return Access::of(*this).compare(Access::of(other)) <=> 0;
}

bool Decimal::operator==(const Decimal& other) const { return Access::of(*this).compare(Access::of(other)) == 0; }

bool Decimal::is_zero() const { return Access::of(*this).iszero(); }
Decimal Decimal::abs() const { return Access::from(magnitude(Access::of(*this))); }
Decimal Decimal::truncated() const { return Access::from(Access::of(*this).extract_integer_part()); }
std::int64_t Decimal::to_integer() const { return Access::of(*this).extract_integer_part().extract_signed_long_long(); }

Decimal Decimal::rounded(int places) const {
  Number result = rounded_units(Access::of(*this), places);
  if (result.iszero()) return {};
  result *= power_of_ten(-places);
  if (Access::of(*this).isneg()) result.negate();
  return Access::from(result);
}

std::string Decimal::fixed(int places) const {
  const Number units = rounded_units(Access::of(*this), places);
  std::string text = digits_of(units);
  const auto fraction = static_cast<std::size_t>(places);
  if (text.size() <= fraction) text.insert(0, fraction + 1 - text.size(), '0');
  if (places > 0) text.insert(text.size() - fraction, 1, '.');
  if (Access::of(*this).isneg() && !units.iszero()) text.insert(0, 1, '-');
  return text;
}

std::string Decimal::text() const {
  constexpr int usual_places = 8;  // few enough to print as one integer
  Number units = Access::of(*this);
  units *= power_of_ten(usual_places);
  std::string text = fixed(units.isint() ? usual_places : text_places);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

double Decimal::to_double() const {
  const Number& number = Access::of(*this);
  if (number.iszero()) return 0;
  // Boost's own conversion goes through a stream, which is slow and follows the locale.
  const auto order = number.order();
  if (order < -largest_exponent) return 0;
  if (order > largest_exponent) return number.isneg() ? -HUGE_VAL : HUGE_VAL;
  const int places = chunk_digits - 1 - static_cast<int>(order);
  Number units = number;
  shift_point(units, places);
  const std::string text = std::to_string(units.extract_signed_long_long()) + "e" + std::to_string(-places);
  double value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc{} || order < 0) return value;
  return number.isneg() ? -HUGE_VAL : HUGE_VAL;
}

}  // namespace ifcplan
