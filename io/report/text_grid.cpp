#include "io/report/text_grid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/report/cell_text.hpp"
#include "io/report/unicode.hpp"

namespace ifcplan::report {
namespace {

constexpr int gap = 2;
constexpr int date_width = 10;
constexpr int roomy_text = 30;
constexpr int narrowest_text = 16;
constexpr int deepest_indent = 8;

struct TextColumn {
  ColumnType type = ColumnType::text;
  bool wraps = false;
  int width = 0;
  std::vector<std::string> cells;  // the heading first
};

/// Empty if no row has anything to show.
TextColumn text_column(const Table& table, const Column& column, const std::vector<std::size_t>& rows) {
  const bool indents = &column == outline_column(table);
  TextColumn text{.type = column.type, .wraps = column.name == "text" || column.name == "message"};
  text.cells.push_back(printable(column.title));
  for (const std::size_t row : rows) {
    std::string cell = printable(readable_text(column.cell(row), column.type));
    if (indents) cell.insert(0, 2 * std::min(table.depth(row), deepest_indent), ' ');
    text.width = std::max(text.width, display_width(cell));
    text.cells.push_back(std::move(cell));
  }
  if (text.width == 0) return {};
  text.width = std::max(text.width, display_width(text.cells.front()));
  return text;
}

int excess(const std::vector<TextColumn>& columns, int width) {
  int total = -gap;
  for (const TextColumn& column : columns) total += column.width + gap;
  return total - width;
}

int text_width(const TextColumn& column) {
  return column.type == ColumnType::text || column.type == ColumnType::list ? column.width : 0;
}

void narrow_texts(std::vector<TextColumn>& columns, int width, int least) {
  for (int over = excess(columns, width); over > 0; --over) {
    TextColumn& widest = *std::ranges::max_element(columns, {}, text_width);
    if (text_width(widest) <= least) return;
    --widest.width;
  }
}

void drop_clocks(std::vector<TextColumn>& columns) {
  for (TextColumn& column : columns) {
    if (column.type != ColumnType::time) continue;
    for (std::size_t row = 1; row < column.cells.size(); ++row) {
      column.cells[row] = column.cells[row].substr(0, date_width);
    }
    column.width = std::max(date_width, display_width(column.cells.front()));
  }
}

bool fits(const std::vector<TextColumn>& columns, int width, int least_text) {
  int over = excess(columns, width);
  for (const TextColumn& column : columns) over -= std::max(0, text_width(column) - least_text);
  return over <= 0;
}

/// Gives the headings of the columns that had to go.
std::vector<std::string> fit(std::vector<TextColumn>& columns, int width) {
  std::vector<std::string> dropped;
  if (!fits(columns, width, roomy_text)) drop_clocks(columns);
  while (columns.size() > 1 && !fits(columns, width, narrowest_text)) {
    dropped.insert(dropped.begin(), columns.back().cells.front());
    columns.pop_back();
  }
  narrow_texts(columns, width, 1);
  return dropped;
}

std::vector<std::string> row_lines(const std::vector<TextColumn>& columns, std::size_t row) {
  std::vector<std::string> lines;
  int left = 0;
  for (const TextColumn& column : columns) {
    const std::string& cell = column.cells[row];
    const auto parts = column.wraps ? wrapped(cell, column.width) : std::vector{shortened(cell, column.width)};
    lines.resize(std::max(lines.size(), parts.size()));
    for (std::size_t line = 0; line < parts.size(); ++line) {
      if (parts[line].empty()) continue;
      const int before = is_numeric(column.type) ? column.width - display_width(parts[line]) : 0;
      lines[line] = padded(lines[line], left + before) + parts[line];
    }
    left += column.width + gap;
  }
  return lines;
}

}  // namespace

std::string inked(std::string_view text, Ink ink, const Terminal& terminal) {
  return terminal.colour ? fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(ink), text) : std::string(text);
}

std::string padded(std::string_view text, int width) {
  return std::string(text) + std::string(std::max(0, width - display_width(text)), ' ');
}

std::vector<std::string> wrapped(std::string_view text, int width) {
  std::vector<std::string> lines;
  std::size_t start = 0;
  std::size_t last_blank = 0;
  int used = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t here = text.size() - rest.size();
    if (take_character(rest) == ' ') last_blank = here;
    used += display_width(text.substr(here, text.size() - rest.size() - here));
    if (used <= width || here == start) continue;
    const bool at_blank = last_blank > start;
    lines.emplace_back(text.substr(start, (at_blank ? last_blank : here) - start));
    start = at_blank ? last_blank + 1 : here;
    rest = text.substr(start);
    used = 0;
  }
  if (start < text.size() || lines.empty()) lines.emplace_back(text.substr(start));
  return lines;
}

std::string grid_text(const Table& table, const std::vector<std::size_t>& rows, const Terminal& terminal) {
  std::vector<TextColumn> columns;
  for (const Column* column : columns_for(table, Audience::everyone)) {
    TextColumn text = text_column(table, *column, rows);
    if (!text.cells.empty()) columns.push_back(std::move(text));
  }
  if (columns.empty()) return {};
  const std::vector<std::string> dropped = fit(columns, terminal.width);

  std::string text;
  for (std::size_t row = 0; row <= rows.size(); ++row) {
    for (const std::string& line : row_lines(columns, row)) {
      text += (row == 0 ? inked(line, Ink::faint, terminal) : line) + '\n';
    }
  }
  if (!dropped.empty()) {
    const std::string note = fmt::format("No room for: {}", fmt::join(dropped, ", "));
    text += inked(shortened(note, terminal.width), Ink::faint, terminal) + '\n';
  }
  return text;
}

}  // namespace ifcplan::report
