#include "io/report/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "io/report/cell_text.hpp"
#include "io/report/phase_bars.hpp"
#include "io/report/text_grid.hpp"
#include "io/report/unicode.hpp"

namespace ifcplan {
namespace {

using report::Ink;
using report::inked;

constexpr std::size_t summary_rows = 24;

std::string labelled_lines(const std::vector<Headline>& lines, const Terminal& terminal) {
  int labels = 0;
  for (const Headline& line : lines) labels = std::max(labels, report::display_width(printable(line.label)));
  labels = std::min(labels, terminal.width / 2);
  std::string text;
  for (const Headline& line : lines) {
    std::string label = report::shortened(printable(line.label), labels);
    for (const std::string& part : report::wrapped(printable(line.text), terminal.width - labels - 2)) {
      text += inked(report::padded(std::exchange(label, {}), labels + 2), Ink::faint, terminal) + part + '\n';
    }
  }
  return text;
}

std::string record_text(const Table& table, Audience audience, const Terminal& terminal) {
  std::vector<Headline> lines;
  for (const Column* column : report::columns_for(table, audience)) {
    std::string value = report::readable_text(column->cell(0), column->type);
    if (!value.empty()) lines.push_back({column->title, std::move(value)});
  }
  return labelled_lines(lines, terminal);
}

/// The deepest level of a tree down to which all rows fit. A lone root says too little, so its children always count.
int deepest_level(const Table& table) {
  std::map<int, std::size_t> rows_at;
  for (std::size_t row = 0; row < table.rows; ++row) ++rows_at[table.depth(row)];
  int deepest = 0;
  std::size_t above = 0;
  for (const auto& [level, count] : rows_at) {
    if (above + count > summary_rows && above > static_cast<std::size_t>(level)) break;
    deepest = level;
    above += count;
  }
  return deepest;
}

std::string short_table(const Table& table, const Terminal& terminal) {
  if (table.is_record) return record_text(table, Audience::everyone, terminal);
  const int deepest = table.depth ? deepest_level(table) : 0;
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < table.rows && rows.size() < summary_rows; ++row) {
    if (!table.depth || table.depth(row) <= deepest) rows.push_back(row);
  }
  std::string text = report::grid_text(table, rows, terminal);
  if (rows.size() < table.rows) {
    const auto note = fmt::format("… {} more: --table {}", table.rows - rows.size(), table.name);
    text += inked(report::shortened(note, terminal.width), Ink::faint, terminal) + '\n';
  }
  return text;
}

std::string heading(std::string_view title, const Terminal& terminal) {
  return inked(report::shortened(printable(title), terminal.width), Ink::bold, terminal) + '\n';
}

bool reorders_text(char32_t character) {
  return (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
}

}  // namespace

std::string summary_text(const Result& result, const Terminal& terminal) {
  std::string text = result.title.empty() ? "" : heading(result.title, terminal);
  text += labelled_lines(result.headlines, terminal);
  for (const std::string& name : result.terminal_tables) {
    const Table* table = result.find(name);
    if (table != nullptr && table->rows > 0)
      text += '\n' + heading(table->title, terminal) + short_table(*table, terminal);
  }
  const Table* tasks = result.find("tasks");
  if (tasks != nullptr && (result.command == "schedule" || result.command == "level" || result.command == "report")) {
    if (const std::string bars = report::phase_bars(*tasks, terminal); !bars.empty()) text += '\n' + bars;
  }
  return text;
}

std::string table_text(const Table& table, const Terminal& terminal) {
  if (table.rows == 0) return printable(table.title) + ": none\n";
  if (table.is_record) return record_text(table, Audience::sheets, terminal);
  std::vector<std::size_t> rows(table.rows);
  std::iota(rows.begin(), rows.end(), 0);
  return report::grid_text(table, rows, terminal);
}

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const char32_t character = report::take_character(text);
    if (character == '\t' || character == '\n' || character == '\r' || character == 0x2028 || character == 0x2029) {
      out += ' ';
    } else if (character < ' ' || (character >= 0x7F && character < 0xA0)) {
      report::append_character(out, report::replacement_character);
    } else if (!reorders_text(character)) {
      report::append_character(out, character);
    }
  }
  return out;
}

}  // namespace ifcplan
