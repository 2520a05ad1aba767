#include <fmt/core.h>

#include <algorithm>

#include "io/sheet/grid.hpp"
#include "io/sheet/words.hpp"
#include "model/error.hpp"

namespace ifcplan::sheet {
namespace {

/// Writers keep text from being run as a formula with an apostrophe, and keep leading zeros with `="007"`.
std::string_view unguarded(std::string_view text) {
  if (text.size() > 2 && text.starts_with("=\"") && text.ends_with('"')) return text.substr(2, text.size() - 3);
  if (!text.starts_with('\'')) return text;
  const std::string_view rest = trimmed(text.substr(1));
  return rest.find_first_of("=+-@") == 0 ? rest : text;
}

class CsvScanner {
 public:
  CsvScanner(std::string_view text, char delimiter) : text_(text), ends_{delimiter, '\r', '\n'} {}

  [[nodiscard]] bool at_end() const { return at_ >= text_.size(); }
  [[nodiscard]] bool quote_is_open() const { return quote_is_open_; }

  GridRow row() {
    GridRow row{line_};
    for (std::uint32_t column = 0;; ++column) {
      const std::string raw = field();
      if (const auto text = unguarded(trimmed(raw)); !text.empty()) {
        row.cells.push_back({column, false, std::string(text)});
      }
      if (at_end() || take_line_end()) return row;
      ++at_;
    }
  }

 private:
  bool take_line_end() {
    if (text_[at_] != '\r' && text_[at_] != '\n') return false;
    while (text_.substr(at_).starts_with("\r\r\n")) ++at_;  // a CRLF that was converted twice
    at_ += text_.substr(at_).starts_with("\r\n") ? 2U : 1U;
    ++line_;
    return true;
  }

  std::string field() {
    std::string text;
    while (!at_end() && text_[at_] == ' ') ++at_;
    if (!at_end() && text_[at_] == '"') read_quoted(text);
    const std::size_t end = std::min(text_.find_first_of(ends_, at_), text_.size());
    text += text_.substr(at_, end - at_);
    at_ = end;
    return text;
  }

  void read_quoted(std::string& text) {
    for (++at_; !at_end();) {
      if (take_line_end()) {
        text += '\n';
        continue;
      }
      const char letter = text_[at_++];
      if (letter == '"' && (at_end() || text_[at_] != '"')) return;
      if (letter == '"') ++at_;
      text += letter;
    }
    quote_is_open_ = true;
  }

  std::string_view text_;
  std::string ends_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  bool quote_is_open_ = false;
};

}  // namespace

Grid read_csv(std::string_view text, char delimiter, const std::string& file, std::size_t most_rows) {
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // the end mark of DOS
  Grid grid{.delimiter = delimiter};
  for (CsvScanner scanner(text, delimiter); !scanner.at_end() && grid.rows.size() < most_rows;) {
    GridRow row = scanner.row();
    if (scanner.quote_is_open() && most_rows == SIZE_MAX) {
      throw InputError(fmt::format("{}:{}: a quotation mark opens here and never closes", file, row.number));
    }
    if (!row.cells.empty()) grid.rows.push_back(std::move(row));
  }
  return grid;
}

}  // namespace ifcplan::sheet
