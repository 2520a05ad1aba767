#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/scenario/selection.hpp"
#include "calendar/time_text.hpp"
#include "io/files/input_file.hpp"

namespace ifcplan {

/// A value of a TOML file, with its line. It keeps toml++ out of every file but one.
/// Each getter throws InputError, with the file, the line and the key, for a value of another type.
struct TomlValue {
  enum class Kind : std::uint8_t { text, number, flag, time, list, table };

  Kind kind = Kind::table;
  std::string key;               // in its table; an entry of a list has the list's
  std::string content;           // a number has the digits typed, a time is ISO 8601
  std::vector<TomlValue> items;  // of a list or a table, in the file's order
  std::shared_ptr<const std::string> file;
  std::size_t line = 1;

  /// `study.toml:12`
  [[nodiscard]] std::string place() const;
  /// On one line, much as it was typed.
  [[nodiscard]] std::string shown() const;
  [[noreturn]] void refuse(const std::string& cause) const;
  /// "KEY must be `expected`, not VALUE".
  [[noreturn]] void must_be(std::string_view expected) const;

  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] double number(double least = -1e15, double most = 1e15) const;
  [[nodiscard]] std::int64_t integer(std::int64_t least = 0, std::int64_t most = 1'000'000'000'000'000) const;
  /// A number, or one in quotes.
  [[nodiscard]] Decimal decimal() const;
  [[nodiscard]] Instant time(BareDate bare = BareDate::day_start) const;
  /// `"3d"`, `"+12h"`, `"7ed"` or `"-15%"`.
  [[nodiscard]] TypedDuration duration() const;
  /// A text, or a whole number, since ids often are.
  [[nodiscard]] Selector selector() const;
  /// The place of the text among `words`.
  [[nodiscard]] std::size_t choice(const std::vector<std::string_view>& words) const;
  /// The entries of a list. Any other value is a list of one.
  [[nodiscard]] std::span<const TomlValue> list() const;

  /// Refuses anything but a table, and a key that is not among `keys`, giving the nearest that is.
  void allow_keys(const std::vector<std::string_view>& keys) const;
  /// Null if the table lacks the key.
  [[nodiscard]] const TomlValue* find(std::string_view name) const;
  /// Refuses a table that lacks the key.
  [[nodiscard]] const TomlValue& at(std::string_view name) const;
  /// The entries of the list under a key, such as the `[[risk]]` tables. Empty if the table lacks the key.
  [[nodiscard]] std::span<const TomlValue> all(std::string_view name) const;
};

/// The file's root table. Throws InputError with the line.
TomlValue read_toml(const InputFile& input);

}  // namespace ifcplan
