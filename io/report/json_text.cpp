#include "io/report/json_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "calendar/time_text.hpp"
#include "io/report/cell_text.hpp"
#include "io/report/unicode.hpp"

namespace ifcplan::report {

void append_json_string(std::string& out, std::string_view text) {
  const auto is_plain = [](char byte) { return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\'; };
  out += '"';
  while (true) {
    const auto plain = static_cast<std::size_t>(std::ranges::find_if_not(text, is_plain) - text.begin());
    out += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) break;
    const char32_t character = take_character(text);
    if (character == '"' || character == '\\') {
      out += '\\';
      out += static_cast<char>(character);
    } else if (character < 0xA0) {
      out += fmt::format("\\u{:04x}", static_cast<unsigned>(character));
    } else {
      append_character(out, character);
    }
  }
  out += '"';
}

void append_json_cell(std::string& out, const Cell& cell, ColumnType type) {
  if (is_unknown(cell)) {
    out += "null";
  } else if (const auto* time = std::get_if<Instant>(&cell)) {
    std::array<char, iso_instant_size + 2> quoted{'"'};
    *write_iso(&quoted[1], *time) = '"';
    out.append(quoted.data(), quoted.size());
  } else if (const auto* text = std::get_if<std::string>(&cell)) {
    append_json_string(out, *text);
  } else if (const auto* list = std::get_if<std::vector<std::string>>(&cell)) {
    out += '[';
    for (const std::string& item : *list) {
      if (&item != list->data()) out += ',';
      append_json_string(out, item);
    }
    out += ']';
  } else if (std::holds_alternative<Decimal>(cell) || std::holds_alternative<Date>(cell)) {
    append_json_string(out, exact_text(cell, type));
  } else {
    out += exact_text(cell, type);
  }
}

}  // namespace ifcplan::report
