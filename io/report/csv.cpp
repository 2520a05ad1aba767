#include "io/report/csv.hpp"

#include "io/report/cell_text.hpp"
#include "io/report/stream.hpp"
#include "io/report/unicode.hpp"

namespace ifcplan {
namespace {

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

/// Semicolons and tabs are quoted too: in many countries Excel splits on them, and the rest could be a formula.
void append_text(std::string& line, std::string_view raw) {
  std::string text = report::valid_utf8(raw);
  if (looks_like_formula(text)) text.insert(0, "'");
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) {
    line += text;
    return;
  }
  line += '"';
  for (const char byte : text) line.append(byte == '"' ? 2 : 1, byte);
  line += '"';
}

}  // namespace

void write_csv(const Table& table, const std::function<void(std::string_view)>& out) {
  const auto columns = report::columns_for(table, Audience::sheets);
  std::string text = "\xEF\xBB\xBF";
  for (const Column* column : columns) {
    if (column != columns.front()) text += ',';
    append_text(text, column->name);
  }
  text += "\r\n";
  report::write_rows(table.rows, text, out, [&](std::size_t row, std::string& line) {
    for (const Column* column : columns) {
      if (column != columns.front()) line += ',';
      const std::string field = report::exact_text(column->cell(row), column->type);
      if (column->type == ColumnType::text || column->type == ColumnType::list) {
        append_text(line, field);
      } else {
        line += field;
      }
    }
    line += "\r\n";
  });
  out(text);
}

}  // namespace ifcplan
