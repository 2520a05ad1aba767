#include "io/report/page_data.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <ranges>

#include "io/report/cell_text.hpp"
#include "io/report/charts.hpp"
#include "io/report/json_text.hpp"
#include "io/report/sections.hpp"
#include "model/error.hpp"

namespace ifcplan::report {
namespace {

/// Mail filters distrust pages with encoded content, so only those too large to mail otherwise get it.
constexpr std::size_t largest_plain = std::size_t{2} << 20;

constexpr std::array type_names{"text",    "integer", "number", "ratio", "money",
                                "decimal", "time",    "date",   "flag",  "list"};
constexpr std::array mark_names{"bars", "line", "dashes", "dots", "step", "limit", "points"};
constexpr std::array hue_names{"blue", "navy", "red", "green", "amber", "grey", "ink"};

std::string json_string(std::string_view text) {
  std::string out;
  append_json_string(out, text);
  return out;
}

std::string json_name(const Column* column) { return json_string(column != nullptr ? column->name : ""); }

template <class Items, class Append>
void append_list(std::string& out, const Items& items, Append append) {
  out += '[';
  for (const auto& item : items) {
    append(item);
    out += ',';
  }
  if (out.back() == ',') out.pop_back();
  out += ']';
}

void append_cell(std::string& out, const Cell& cell, ColumnType type) {
  if (const auto* time = std::get_if<Instant>(&cell)) {
    out += fmt::to_string(time->seconds);
  } else if (const auto* day = std::get_if<Date>(&cell)) {
    out += fmt::to_string(Instant{*day}.seconds);
  } else if (const auto* value = std::get_if<Decimal>(&cell); value != nullptr && type == ColumnType::decimal) {
    append_json_cell(out, value->rounded(4), type);
  } else {
    append_json_cell(out, cell, type);
  }
}

bool is_reason(const Column& column) { return column.name.starts_with("why_"); }

/// The Gantt chart reads none of these, and they would slow the page of a large project.
std::vector<Column> columns_for_page(const Table& table) {
  constexpr std::array<std::string_view, 16> unread{"float_days",    "total_float_hours", "levelled_float_hours",
                                                    "critical",      "on_longest_path",   "parent",
                                                    "driver",        "outline_level",     "elapsed",
                                                    "duration_days", "total_float_days",  "early_start",
                                                    "early_finish",  "late_start",        "stored_start",
                                                    "stored_finish"};
  std::vector<Column> columns = table.columns;
  if (table.name == "tasks") {
    std::erase_if(columns, [&](const Column& column) { return std::ranges::count(unread, column.name) > 0; });
    std::erase_if(columns, is_reason);
  }
  return columns;
}

void append_table(std::string& out, const Table& table) {
  const auto rows = std::views::iota(std::size_t{0}, table.rows);
  out += fmt::format(R"({{"name":{},"title":{},"rows":{},"record":{},"outline":{},"depth":)", json_string(table.name),
                     json_string(table.title), table.rows, table.is_record, json_name(outline_column(table)));
  if (table.depth) {
    append_list(out, rows, [&](std::size_t row) { out += fmt::to_string(table.depth(row)); });
  } else {
    out += "null";
  }
  out += R"(,"columns":)";
  append_list(out, columns_for_page(table), [&](const Column& column) {
    out += fmt::format(R"({{"name":{},"title":{},"type":"{}","audience":{},"cells":)", json_string(column.name),
                       json_string(column.title), type_names.at(static_cast<std::size_t>(column.type)),
                       static_cast<int>(column.audience));
    append_list(out, rows, [&](std::size_t row) { append_cell(out, column.cell(row), column.type); });
    out += '}';
  });
  out += '}';
}

void append_chart(std::string& out, const Chart& chart) {
  out += fmt::format(R"({{"title":{},"table":{},"first":{},"rows":{},"x":{},"label":{},"small":{},)",
                     json_string(chart.title), json_string(chart.table->name), chart.first, chart.rows,
                     json_name(chart.x), json_name(chart.label), chart.small);
  out += fmt::format(R"("closeUp":{},"xEndsPeriod":{},"series":)", chart.close_up, chart.x_ends_period);
  append_list(out, chart.series, [&](const Series& series) {
    out += fmt::format(R"({{"column":{},"title":{},"mark":"{}","hue":"{}"}})", json_name(series.column),
                       json_string(series.title), mark_names.at(static_cast<std::size_t>(series.mark)),
                       hue_names.at(static_cast<std::size_t>(series.hue)));
  });
  out += R"(,"markers":)";
  append_list(out, chart.markers, [&](const Marker& marker) {
    out += fmt::format(R"({{"label":{},"x":)", json_string(marker.label));
    const auto* amount = std::get_if<Decimal>(&marker.x);
    append_cell(out, amount != nullptr ? Cell{amount->to_double()} : marker.x, ColumnType::number);
    out += '}';
  });
  out += '}';
}

/// The Gantt chart and the answers show what these hold.
bool is_listed(const Table* table) {
  constexpr std::array<std::string_view, 6> shown_elsewhere{"links",   "resource_links", "longest_path",
                                                            "project", "contents",       "cost"};
  return std::ranges::count(shown_elsewhere, table->name) == 0;
}

void append_section(std::string& out, Section section, std::vector<Chart> charts) {
  std::erase_if(section.tables, std::not_fn(is_listed));
  std::erase_if(charts, [&](const Chart& chart) { return std::ranges::count(section.tables, chart.beside) == 0; });
  out += fmt::format(R"({{"id":{},"title":{},"tables":)", json_string(section.id), json_string(section.title));
  append_list(out, section.tables, [&](const Table* table) { append_json_string(out, table->name); });
  out += R"(,"charts":)";
  append_list(out, charts, [&](const Chart& chart) { append_chart(out, chart); });
  out += '}';
}

std::string report_json(const Result& result) {
  std::string out = fmt::format(R"({{"currency":{},"tables":)", json_string(result.currency));
  std::vector<const Table*> tables;
  for (const Table& table : result.tables) {
    if (is_listed(&table) || table.is_record) tables.push_back(&table);
  }
  append_list(out, tables, [&](const Table* table) { append_table(out, *table); });

  std::vector<Section> sections = sections_of(result);
  std::erase_if(sections, [](const Section& section) { return std::ranges::none_of(section.tables, is_listed); });
  const std::vector<Chart> charts = charts_of(result);
  out += R"(,"sections":)";
  append_list(out, sections, [&](const Section& section) { append_section(out, section, charts); });
  return out + '}';
}

/// The reasons are half of all the data and only the task panel needs them, so they are packed apart.
std::string reasons_json(const Result& result) {
  Table reasons{"reasons"};
  if (const Table* tasks = result.find("tasks")) {
    reasons.rows = tasks->rows;
    for (const Column& column : tasks->columns) {
      if (is_reason(column)) reasons.columns.push_back(column);
    }
  }
  std::string out;
  append_table(out, reasons);
  return out;
}

std::string deflated(std::string_view text) {
  uLongf size = compressBound(text.size());
  std::string bytes(size, '\0');
  const int status = compress2(reinterpret_cast<Bytef*>(bytes.data()), &size,
                               reinterpret_cast<const Bytef*>(text.data()), text.size(), Z_BEST_SPEED);
  if (status != Z_OK) throw OutputError(fmt::format("the page's data could not be packed: {}", zError(status)));
  bytes.resize(size);
  return bytes;
}

/// Without padding, which browsers do not need.
std::string base64(std::string_view bytes) {
  using namespace boost::archive::iterators;
  using Digits = base64_from_binary<transform_width<const char*, 6, 8>>;
  return {Digits(bytes.begin()), Digits(bytes.end())};
}

}  // namespace

std::string page_data(const Result& result) {
  const std::string json = report_json(result);
  const std::string reasons = reasons_json(result);
  if (json.size() + reasons.size() > largest_plain) return base64(deflated(json)) + '\n' + base64(deflated(reasons));
  const std::string plain = json + '\n' + reasons;
  std::string safe;
  for (const char byte : plain) safe += byte == '<' ? std::string_view("\\u003c") : std::string_view(&byte, 1);
  return safe;
}

}  // namespace ifcplan::report
