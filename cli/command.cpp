#include "cli/command.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

template <class Number>
std::optional<Number> whole_text_as(const std::string& text) {
  Number value{};
  const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
  if (read.ec != std::errc{} || read.ptr != text.data() + text.size()) return {};
  return value;
}

}  // namespace

Flags operator+(Flags left, const Flags& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

std::vector<std::string> Arguments::all(const std::string& flag) const {
  return has(flag) ? values.at(flag) : std::vector<std::string>{};
}

std::string Arguments::text(const std::string& flag) const { return all(flag).empty() ? "" : values.at(flag).back(); }

std::optional<std::int64_t> Arguments::integer(const std::string& flag, std::int64_t least, std::int64_t most) const {
  if (!has(flag)) return {};
  const auto value = whole_text_as<std::int64_t>(text(flag));
  if (value && *value >= least && *value <= most) return value;
  throw UsageError(fmt::format("{}: \"{}\" is not a whole number from {}{}", flag, text(flag), least,
                               most == INT64_MAX ? " up" : fmt::format(" to {}", most)));
}

std::optional<double> Arguments::number(const std::string& flag, double least) const {
  if (!has(flag)) return {};
  const auto value = whole_text_as<double>(text(flag));
  if (value && std::isfinite(*value) && *value >= least) return value;
  throw UsageError(fmt::format("{}: \"{}\" is not a number from {} up", flag, text(flag), least));
}

std::optional<Instant> Arguments::time(const std::string& flag, BareDate bare) const {
  if (!has(flag)) return {};
  if (const auto value = parse_instant(text(flag), bare)) return value;
  throw UsageError(fmt::format("{}: \"{}\" is not a date such as 2027-03-01 or 2027-03-01T08:00", flag, text(flag)));
}

}  // namespace ifcplan::cli
