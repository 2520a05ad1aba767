#include "io/study/toml_value.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/error.hpp"
#include "model/names.hpp"

namespace ifcplan {

std::string TomlValue::place() const { return fmt::format("{}:{}", *file, line); }

// NOLINTNEXTLINE(misc-no-recursion): read_toml limits the depth.
std::string TomlValue::shown() const {
  if (kind == Kind::text) return '"' + content + '"';
  if (kind != Kind::list && kind != Kind::table) return content;
  std::string inside;
  for (const TomlValue& item : items) {
    inside += (inside.empty() ? "" : ", ") + (kind == Kind::table ? item.key + " = " : "") + item.shown();
  }
  return kind == Kind::list ? "[" + inside + "]" : "{ " + inside + " }";
}

void TomlValue::refuse(const std::string& cause) const { throw InputError(place() + ": " + cause); }

void TomlValue::must_be(std::string_view expected) const {
  const std::string found = kind == Kind::list ? "a list" : kind == Kind::table ? "a table" : shown();
  refuse(fmt::format("{} must be {}, not {}", key, expected, found));
}

std::string TomlValue::text() const {
  if (kind != Kind::text) must_be("a text in quotes");
  return content;
}

bool TomlValue::flag() const {
  if (kind != Kind::flag) must_be("true or false, without quotes");
  return content == "true";
}

double TomlValue::number(double least, double most) const {
  if (kind != Kind::number) must_be("a number");
  const double value = decimal().to_double();
  if (value < least || value > most) must_be(fmt::format("a number from {} to {}", least, most));
  return value;
}

std::int64_t TomlValue::integer(std::int64_t least, std::int64_t most) const {
  const auto value = kind == Kind::number ? Decimal::parse(content) : std::nullopt;
  if (!value || *value != value->truncated() || *value < Decimal(least) || *value > Decimal(most)) {
    must_be(fmt::format("a whole number from {} to {}", least, most));
  }
  return value->to_integer();
}

Decimal TomlValue::decimal() const {
  const auto value = kind == Kind::number || kind == Kind::text ? Decimal::parse(content) : std::nullopt;
  if (!value) must_be("a number");
  if (value->abs() > Decimal(1'000'000'000'000'000)) must_be("a number of at most 15 digits before the point");
  return *value;
}

Instant TomlValue::time(BareDate bare) const {
  const auto value = kind == Kind::time || kind == Kind::text ? parse_instant(content, bare) : std::nullopt;
  if (!value) must_be("a date such as 2027-03-01 or 2027-03-01T08:00:00");
  return *value;
}

TypedDuration TomlValue::duration() const {
  const auto value = kind == Kind::text ? parse_typed_duration(content) : std::nullopt;
  if (!value || (value->unit == TypedDuration::Unit::unstated && value->amount != 0)) {
    must_be(R"(a duration with its unit, such as "3d", "12h", "2w", "7ed" or "+20%")");
  }
  return *value;
}

Selector TomlValue::selector() const {
  if ((kind != Kind::text && kind != Kind::number) || content.empty()) must_be("an id, a key or a name in quotes");
  return {content, place()};
}

std::size_t TomlValue::choice(const std::vector<std::string_view>& words) const {
  const auto found = std::find(words.begin(), words.end(), text());
  if (found == words.end()) {
    refuse(fmt::format("{} cannot be \"{}\"; the nearest is \"{}\" (of {})", key, content, nearest(content, words),
                       fmt::join(words, ", ")));
  }
  return static_cast<std::size_t>(found - words.begin());
}

std::span<const TomlValue> TomlValue::list() const {
  return kind == Kind::list ? std::span<const TomlValue>(items) : std::span(this, 1);
}

void TomlValue::allow_keys(const std::vector<std::string_view>& keys) const {
  if (kind != Kind::table) must_be("a table of keys and values");
  for (const TomlValue& item : items) {
    if (std::find(keys.begin(), keys.end(), item.key) != keys.end()) continue;
    item.refuse(fmt::format("unknown key \"{}\"; the nearest is \"{}\" (of {})", item.key, nearest(item.key, keys),
                            fmt::join(keys, ", ")));
  }
}

const TomlValue* TomlValue::find(std::string_view name) const {
  if (kind != Kind::table) return nullptr;
  const auto found = std::find_if(items.begin(), items.end(), [&](const TomlValue& item) { return item.key == name; });
  return found == items.end() ? nullptr : &*found;
}

const TomlValue& TomlValue::at(std::string_view name) const {
  const TomlValue* found = find(name);
  if (found == nullptr) refuse(fmt::format("the key \"{}\" is missing", name));
  return *found;
}

std::span<const TomlValue> TomlValue::all(std::string_view name) const {
  const TomlValue* found = find(name);
  return found == nullptr ? std::span<const TomlValue>{} : found->list();
}

}  // namespace ifcplan
