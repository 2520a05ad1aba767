#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "io/files/encoding.hpp"
#include "io/study/toml_value.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace ifcplan {
namespace {

constexpr std::size_t most_bytes = std::size_t{64} << 20;

std::string with_line_feeds(std::string_view text) {
  std::string out;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.substr(at, 2) != "\r\n") out += text[at] == '\r' ? '\n' : text[at];
  }
  return out;
}

/// The lines with one byte for each character, since toml++ counts columns in characters.
std::vector<std::string> columns_of(std::string_view text) {
  std::vector<std::string> lines(1);
  for (const char byte : text) {
    if (byte == '\n') {
      lines.emplace_back();
    } else if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80U) {
      lines.back() += byte;
    }
  }
  return lines;
}

/// The most parts that a dotted key on the line can have.
std::size_t key_parts(std::string_view line) {
  std::size_t most = 0;
  std::size_t dots = 0;
  char quote = 0;
  for (std::size_t at = 0; at < line.size() && (quote != 0 || line[at] != '#'); ++at) {
    const char letter = line[at];
    if (quote != 0) {
      if (letter == '\\' && quote == '"') ++at;
      if (letter == quote) quote = 0;
    } else if (letter == '"' || letter == '\'') {
      quote = letter;
    } else {
      dots = letter == ',' ? 0 : dots + (letter == '.' ? 1 : 0);
      most = std::max(most, dots);
    }
  }
  return most + 1;
}

std::string date_text(const toml::date& day) { return fmt::format("{:04}-{:02}-{:02}", day.year, day.month, day.day); }
std::string time_text(const toml::time& time) {
  return fmt::format("{:02}:{:02}:{:02}", time.hour, time.minute, time.second);
}

class Converter {
 public:
  Converter(const std::string& name, std::string_view text)
      : file_(std::make_shared<const std::string>(name)), lines_(columns_of(text)) {
    // toml++ limits nested brackets, but walks the tables of a dotted key by recursion.
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      if (key_parts(lines_[line]) > limits::nesting) refuse_depth(line + 1);
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
  [[nodiscard]] TomlValue convert(const toml::node& node, std::string_view key, std::size_t depth) const {
    TomlValue value{.key = std::string(key), .file = file_, .line = std::max(1U, node.source().begin.line)};
    if (depth > limits::nesting) refuse_depth(value.line);
    if (const toml::table* table = node.as_table()) {
      for (const auto& [name, item] : in_file_order(*table)) value.items.push_back(convert(*item, name, depth + 1));
    } else if (const toml::array* array = node.as_array()) {
      value.kind = TomlValue::Kind::list;
      for (const toml::node& item : *array) value.items.push_back(convert(item, key, depth + 1));
    } else {
      std::tie(value.kind, value.content) = scalar(node);
    }
    return value;
  }

 private:
  [[noreturn]] void refuse_depth(std::size_t line) const {
    throw InputError(fmt::format("{}:{}: values are nested more than {} deep", *file_, line, limits::nesting));
  }

  static std::vector<std::pair<std::string_view, const toml::node*>> in_file_order(const toml::table& table) {
    std::vector<std::pair<std::string_view, const toml::node*>> entries;
    for (const auto& [name, item] : table) entries.emplace_back(name.str(), &item);
    std::sort(entries.begin(), entries.end(),
              [](const auto& a, const auto& b) { return a.second->source().begin < b.second->source().begin; });
    return entries;
  }

  [[nodiscard]] std::pair<TomlValue::Kind, std::string> scalar(const toml::node& node) const {
    using enum TomlValue::Kind;
    if (const auto* value = node.as_string()) return {text, value->get()};
    if (const auto* value = node.as_boolean()) return {flag, value->get() ? "true" : "false"};
    if (const auto* value = node.as_date()) return {time, date_text(value->get())};
    if (const auto* value = node.as_time()) return {time, time_text(value->get())};
    if (const auto* value = node.as_date_time()) {
      return {time, date_text(value->get().date) + "T" + time_text(value->get().time)};
    }
    return {number, digits_at(node.source().begin)};
  }

  /// As typed, because a double would lose digits of money, and the sign of `+1`.
  [[nodiscard]] std::string digits_at(toml::source_position position) const {
    const std::string_view rest = std::string_view(lines_.at(position.line - 1)).substr(position.column - 1);
    std::string digits(rest.substr(0, rest.find_first_of(" \t,]}#")));
    std::erase(digits, '_');
    return digits;
  }

  std::shared_ptr<const std::string> file_;
  std::vector<std::string> lines_;
};

}  // namespace

TomlValue read_toml(const InputFile& input) {
  if (input.bytes().size() > most_bytes) {
    throw InputError(fmt::format("{}: a study is larger than the limit of {} MB", input.name(), most_bytes >> 20));
  }
  const std::string text = with_line_feeds(decode(input.bytes(), detect_encoding(input.bytes()), input.name()));
  const Converter converter(input.name(), text);
  try {
    return converter.convert(toml::parse(text), "the study", 0);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}:{}: this is not TOML. {}", input.name(), error.source().begin.line, error.description()));
  }
}

}  // namespace ifcplan
