#include "io/report/workbook/chart_sheet.hpp"

#include <algorithm>
#include <array>

#include "io/report/cell_text.hpp"
#include "io/report/terminal.hpp"
#include "io/report/unicode.hpp"
#include "io/report/workbook/table_sheet.hpp"

namespace ifcplan::report {
namespace {

constexpr std::array<lxw_color_t, 7> hues{0x5B93D6, 0x1F5FAE, 0xC5372C, 0x1D7A4D, 0xB26A00, 0x8994A3, 0x18222F};
constexpr lxw_color_t rule = 0xE1E5EA;
constexpr std::size_t most_charts = 60;
constexpr std::size_t most_labels = 30;
constexpr lxw_row_t rows_of_a_chart = 19;
constexpr lxw_col_t columns_of_a_chart = 11;

/// libxlsxwriter takes a title that starts with `=` for a formula.
std::string plain_title(std::string_view text) {
  const std::string title = shortened(printable(text), 120);
  return title.starts_with('=') ? " " + title : title;
}

/// Version 1.1.4 cannot mix bars and lines, so a limit or an outline beside bars is drawn as bars too.
lxw_chart_type type_of(const Chart& chart) {
  if (chart.x->type == ColumnType::text) return LXW_CHART_BAR;
  if (chart.series.front().mark == Mark::bars) return LXW_CHART_COLUMN;
  return chart.x->type == ColumnType::date ? LXW_CHART_LINE : LXW_CHART_SCATTER_STRAIGHT;
}

void style_series(lxw_chart_series* drawn, const Series& series, lxw_chart_type type) {
  const lxw_color_t hue = hues.at(static_cast<std::size_t>(series.hue));
  lxw_chart_fill fill{.color = hue};
  lxw_chart_line line{.color = hue, .none = static_cast<std::uint8_t>(series.mark == Mark::points), .width = 2};
  if (series.mark == Mark::dashes) line.dash_type = LXW_CHART_LINE_DASH_DASH;
  if (series.mark == Mark::dots) line.dash_type = LXW_CHART_LINE_DASH_SQUARE_DOT;
  if (type == LXW_CHART_BAR || type == LXW_CHART_COLUMN) {
    lxw_chart_line outline{.color = hue, .width = 0.75};
    if (series.mark == Mark::step) chart_series_set_line(drawn, &outline);
    if (series.mark == Mark::limit) fill.color = rule;
    fill.none = static_cast<std::uint8_t>(series.mark == Mark::step);
    chart_series_set_fill(drawn, &fill);
  } else {
    chart_series_set_line(drawn, &line);
  }
  if (series.mark == Mark::points) {
    chart_series_set_marker_type(drawn, LXW_CHART_MARKER_CIRCLE);
    chart_series_set_marker_size(drawn, 8);
    chart_series_set_marker_fill(drawn, &fill);
  }
}

void label_points(lxw_chart_series* drawn, const Chart& chart) {
  if (chart.label == nullptr || chart.rows > most_labels) return;
  std::vector<std::string> names(chart.rows);
  std::vector<lxw_chart_data_label> labels(chart.rows);
  std::vector<lxw_chart_data_label*> list(chart.rows + 1);
  for (std::size_t row = 0; row < chart.rows; ++row) {
    names[row] = plain_title(std::get<std::string>(chart.label->cell(chart.first + row)));
    labels[row].value = names[row].data();
    list[row] = &labels[row];
  }
  chart_series_set_labels(drawn);
  chart_series_set_labels_custom(drawn, list.data());
}

void style_axes(lxw_chart* drawn, const Chart& chart, lxw_chart_type type) {
  const bool ranking = type == LXW_CHART_BAR;
  lxw_chart_axis* across = ranking ? drawn->y_axis : drawn->x_axis;
  lxw_chart_axis* values = ranking ? drawn->x_axis : drawn->y_axis;
  lxw_chart_line grid{.color = rule};
  chart_axis_major_gridlines_set_line(values, &grid);
  const ColumnType value_type = chart.series.front().column->type;
  chart_axis_set_num_format(values, value_type == ColumnType::money   ? "#,##0"
                                    : value_type == ColumnType::ratio ? "0%"
                                                                      : "General");
  chart_axis_set_label_position(across, LXW_CHART_AXIS_LABEL_POSITION_LOW);
  if (ranking) chart_axis_set_reverse(across);
  if (chart.x->type == ColumnType::money) chart_axis_set_num_format(across, "#,##0");
  if (chart.x->type == ColumnType::date || chart.x->type == ColumnType::time)
    chart_axis_set_num_format(across, "d mmm yy");
  if (type != LXW_CHART_SCATTER_STRAIGHT || chart.x->type != ColumnType::time) return;

  // Left alone, a spreadsheet may start an axis of dates in 1900.
  std::vector<double> days;
  for (std::size_t row = chart.first; row < chart.first + chart.rows; ++row) {
    if (const auto day = sheet_number(chart.x->cell(row))) days.push_back(*day);
  }
  if (days.empty()) return;
  const auto [first, last] = std::ranges::minmax(days);
  chart_axis_set_min(across, first - 1 - (last - first) / 20);
  chart_axis_set_max(across, last + 1 + (last - first) / 5);
}

/// On an axis of real dates, a week's bar would be one day wide. So bars get their dates as text, from a hidden row.
bool write_date_labels(Book& book, lxw_worksheet* labels, lxw_row_t row, const Chart& chart) {
  if (type_of(chart) != LXW_CHART_COLUMN || chart.x->type != ColumnType::date || chart.rows > LXW_COL_MAX) return false;
  for (std::size_t at = 0; at < chart.rows; ++at) {
    const std::string day = exact_text(chart.x->cell(chart.first + at), ColumnType::date);
    book.write(labels, row, static_cast<lxw_col_t>(at), day, nullptr);
  }
  return true;
}

lxw_chart* draw(Book& book, const Chart& chart, const char* sheet, lxw_worksheet* labels, lxw_row_t label_row) {
  const bool has_labels = write_date_labels(book, labels, label_row, chart);
  const lxw_chart_type type = type_of(chart);
  const auto first = static_cast<lxw_row_t>(chart.first + 1);
  const auto last = static_cast<lxw_row_t>(chart.first + chart.rows);
  const lxw_col_t x = sheet_column(*chart.table, chart.x).value();
  lxw_chart* drawn = workbook_add_chart(book.handle(), type);
  std::vector<Series> back_to_front = chart.series;
  std::ranges::stable_sort(back_to_front, {}, [](const Series& series) { return series.mark != Mark::limit; });
  for (const Series& series : back_to_front) {
    const lxw_col_t y = sheet_column(*chart.table, series.column).value();
    lxw_chart_series* one = chart_add_series(drawn, nullptr, nullptr);
    if (has_labels) {
      chart_series_set_categories(one, labels->name, label_row, 0, label_row, static_cast<lxw_col_t>(chart.rows - 1));
    } else {
      chart_series_set_categories(one, sheet, first, x, last, x);
    }
    chart_series_set_values(one, sheet, first, y, last, y);
    chart_series_set_name(one, series.title.c_str());
    style_series(one, series, type);
    label_points(one, chart);
  }
  lxw_chart_font font{.size = 12, .bold = LXW_TRUE};
  chart_title_set_name(drawn, plain_title(chart.title).c_str());
  chart_title_set_name_font(drawn, &font);
  chart_legend_set_position(drawn, chart.series.size() > 1 ? LXW_CHART_LEGEND_BOTTOM : LXW_CHART_LEGEND_NONE);
  chart_set_series_gap(drawn, chart.small ? 0 : 30);
  chart_set_series_overlap(drawn, 100);
  style_axes(drawn, chart, type);
  return drawn;
}

}  // namespace

void write_chart_sheet(Book& book, lxw_worksheet* sheet, const std::vector<Chart>& charts, const TableSheets& sheets) {
  worksheet_gridlines(sheet, LXW_HIDE_ALL_GRIDLINES);
  lxw_worksheet* labels = book.add_sheet("Chart labels");
  worksheet_hide(labels);
  std::vector<lxw_row_t> page_breaks;
  for (std::size_t at = 0; at < std::min(charts.size(), most_charts); ++at) {
    const auto row = static_cast<lxw_row_t>(at / 2 * rows_of_a_chart);
    const auto column = static_cast<lxw_col_t>(at % 2 * columns_of_a_chart);
    lxw_chart_options size{.x_offset = 8, .y_offset = 8, .x_scale = 1.44, .y_scale = 1.26};
    lxw_chart* drawn = draw(book, charts[at], sheets.at(charts[at].table)->name, labels, static_cast<lxw_row_t>(at));
    book.check(worksheet_insert_chart_opt(sheet, row, column, drawn, &size));
    if (at > 0 && at % 6 == 0) page_breaks.push_back(row);
  }
  page_breaks.push_back(0);
  worksheet_set_h_pagebreaks(sheet, page_breaks.data());
}

}  // namespace ifcplan::report
