#include "io/report/workbook/table_sheet.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/report/cell_text.hpp"
#include "io/report/unicode.hpp"
#include "io/report/workbook/bill_formulas.hpp"

namespace ifcplan::report {
namespace {

constexpr int widest_column = 70;
constexpr int filter_button = 5;
constexpr int filter_indent = 2;
constexpr int widest_print = 190;
constexpr int deepest_outline = 7;  // Excel's own limit

/// In letters, with the places and the currency that the formats add.
int cell_width(const Cell& cell, ColumnType type) {
  constexpr int flag_width = 8;
  constexpr int time_width = 18;
  constexpr int small_number_width = 9;
  if (type == ColumnType::flag) return flag_width;
  // Most cells are such numbers, and formatting them only to measure them is slow.
  const auto* number = std::get_if<double>(&cell);
  if (number != nullptr && type == ColumnType::number && std::abs(*number) < 999) return small_number_width;
  if (std::holds_alternative<Instant>(cell)) return time_width;
  const int extra = type == ColumnType::money ? 6 : is_numeric(type) ? 4 : 2;
  return std::min(widest_column, display_width(readable_text(cell, type)) + extra);
}

std::string column_letters(lxw_col_t column) {
  std::array<char, LXW_MAX_COL_NAME_LENGTH> letters{};
  lxw_col_to_name(letters.data(), column, 0);
  return letters.data();
}

class TableSheet {
 public:
  TableSheet(Book& book, lxw_worksheet* sheet, const Table& table)
      : book_(book),
        sheet_(sheet),
        table_(table),
        level_{"level", "Level", ColumnType::integer, Audience::sheets,
               [&table](std::size_t row) { return to_cell(table.depth(row) + 1); }},
        columns_(columns_for(table, Audience::sheets)) {
    if (table.depth && table.column("outline_level") == nullptr) columns_.push_back(&level_);
    if (table.name == "items") {
      formulas_ = bill_formulas(table, {letters("quantity"), letters("rate"), letters("amount"), letters("level")});
    }
  }

  void write() {
    write_headings();
    for (std::size_t row = 0; row < table_.rows; ++row) write_row(row);
    if (!formulas_.empty()) write_total();
    set_widths();
    worksheet_freeze_panes(sheet_, 1, columns_.size() > 8 && place("name") < 3 ? place("name") + 1 : 0);
    worksheet_autofilter(sheet_, 0, 0, static_cast<lxw_row_t>(table_.rows), width() - 1);
    worksheet_repeat_rows(sheet_, 0, 0);
    if (table_.depth) worksheet_outline_settings(sheet_, LXW_TRUE, LXW_FALSE, LXW_TRUE, LXW_FALSE);
  }

 private:
  [[nodiscard]] lxw_col_t width() const { return static_cast<lxw_col_t>(columns_.size()); }
  [[nodiscard]] lxw_col_t place(std::string_view name) const {
    return static_cast<lxw_col_t>(std::ranges::find(columns_, name, &Column::name) - columns_.begin());
  }
  [[nodiscard]] std::string letters(std::string_view name) const { return column_letters(place(name)); }

  /// Shrunk to fit a page, a very wide sheet could not be read, so only its first columns print.
  void set_widths() {
    lxw_col_t printed = 0;
    for (int column = 0, total = 0; column < width(); ++column) {
      const auto at = static_cast<lxw_col_t>(column);
      worksheet_set_column(sheet_, at, at, widths_[at], nullptr);
      total += widths_[at];
      if (total <= widest_print) printed = at;
    }
    if (printed + 1 < width()) worksheet_print_area(sheet_, 0, 0, static_cast<lxw_row_t>(table_.rows + 2), printed);
  }

  void write_headings() {
    for (lxw_col_t column = 0; column < width(); ++column) {
      const std::string& title = columns_[column]->title;
      const ColumnType type = columns_[column]->type;
      book_.write(sheet_, 0, column, title, book_.format(type, Look::heading, is_numeric(type) ? filter_indent : 0));
      widths_.push_back(display_width(title) + filter_button);
    }
  }

  void write_row(std::size_t row) {
    const auto line = static_cast<lxw_row_t>(row + 1);
    const int depth = table_.depth ? table_.depth(row) : 0;
    const bool is_parent = table_.depth && row + 1 < table_.rows && table_.depth(row + 1) > depth;
    const int level = std::min(depth, deepest_outline);
    if (level > 0) {
      lxw_row_col_options options{.level = static_cast<std::uint8_t>(level)};
      worksheet_set_row_opt(sheet_, line, LXW_DEF_ROW_HEIGHT, nullptr, &options);
    }
    for (lxw_col_t at = 0; at < width(); ++at) {
      const Column& column = *columns_[at];
      const Cell cell = column.cell(row);
      const int indent = &column == outline_ ? level : 0;
      const int needed = cell_width(cell, column.type);
      const Look look = is_parent                                                    ? Look::strong
                        : needed == widest_column && column.type == ColumnType::text ? Look::wrapped
                                                                                     : Look::plain;
      lxw_format* format = book_.format(column.type, look, indent);
      if (column.name == "amount" && !formulas_.empty() && !formulas_[row].text.empty()) {
        write_formula(line, formulas_[row], format);
      } else {
        book_.write(sheet_, line, at, cell, format);
      }
      widths_[at] = std::max(widths_[at], needed + 2 * indent);
    }
  }

  void write_formula(lxw_row_t line, const Formula& formula, lxw_format* format) {
    book_.check(
        worksheet_write_formula_num(sheet_, line, place("amount"), formula.text.c_str(), format, formula.value));
  }

  /// After an empty row, so that a filter or a sort leaves it alone.
  void write_total() {
    const auto line = static_cast<lxw_row_t>(table_.rows + 2);
    book_.write(sheet_, line, place("name"), std::string("Total"), book_.format(ColumnType::text, Look::strong));
    write_formula(line, formulas_.back(), book_.format(ColumnType::money, Look::strong));
    widths_[place("amount")] += 3;
  }

  Book& book_;
  lxw_worksheet* sheet_;
  const Table& table_;
  const Column* outline_ = outline_column(table_);
  Column level_;
  std::vector<const Column*> columns_;
  std::vector<Formula> formulas_;
  std::vector<int> widths_;
};

void write_record(Book& book, lxw_worksheet* sheet, const Table& table) {
  int labels = 0;
  int values = 0;
  lxw_row_t line = 0;
  for (const Column* column : columns_for(table, Audience::sheets)) {
    const Cell cell = column->cell(0);
    book.write(sheet, line, 0, column->title, book.format(ColumnType::text, Look::label));
    book.write(sheet, line++, 1, cell, book.format(column->type, Look::plain));
    labels = std::max(labels, cell_width(column->title, ColumnType::text));
    values = std::max(values, cell_width(cell, column->type));
  }
  worksheet_set_column(sheet, 0, 0, labels, nullptr);
  worksheet_set_column(sheet, 1, 1, values, nullptr);
}

}  // namespace

void write_table_sheet(Book& book, lxw_worksheet* sheet, const Table& table) {
  if (table.is_record) {
    write_record(book, sheet, table);
  } else {
    TableSheet(book, sheet, table).write();
  }
}

std::optional<lxw_col_t> sheet_column(const Table& table, const Column* column) {
  const auto columns = columns_for(table, Audience::sheets);
  const auto found = std::ranges::find(columns, column);
  return found == columns.end() ? std::nullopt : std::optional(static_cast<lxw_col_t>(found - columns.begin()));
}

}  // namespace ifcplan::report
