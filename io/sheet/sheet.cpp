#include "io/sheet/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/sheet/header.hpp"
#include "io/sheet/words.hpp"
#include "model/error.hpp"

namespace ifcplan::sheet {
namespace {

/// What people and MS Project put in a cell that has no value.
bool means_nothing(std::string_view text) {
  return text.size() <= 4 && is_one_of(text, "- -- \u2013 \u2014 NA N/A n/a NULL null None none NaN nan NaT");
}

/// A number, and the unit or the percent sign after it.
std::pair<std::string_view, std::string_view> number_and_unit(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789") + 1;
  return {text.substr(0, end), trimmed(text.substr(end))};
}

bool has_same_text(const GridRow& a, const GridRow& b) {
  return std::ranges::equal(a.cells, b.cells, {}, &GridCell::text, &GridCell::text);
}

}  // namespace

Sheet::Sheet(const InputFile& input, const ReadOptions& options, Purpose purpose, Diagnostics& warnings)
    : file_(input.name()) {
  HeadedGrid found = find_header(input, options, purpose, warnings);
  grid_ = std::move(found.grid);
  take_header(found.header);
  settle_date_order(options.date_order);
  settle_decimal_mark();
  settle_percentages(warnings);
}

void Sheet::take_header(std::size_t header) {
  const GridRow titles = grid_.rows[header];
  for (const GridCell& title : titles.cells) {
    const auto heading = heading_of(title.text);
    FieldColumn* taken = heading ? &columns_[static_cast<std::size_t>(heading->field)] : nullptr;
    if (taken == nullptr || (taken->place != none && taken->heading.rank <= heading->rank)) {
      unused_.push_back(title.text);
      continue;
    }
    if (taken->place != none) unused_.push_back(taken->title);
    *taken = {title.column, title.text, *heading};
  }
  grid_.rows.erase(grid_.rows.begin(), grid_.rows.begin() + static_cast<std::ptrdiff_t>(header) + 1);
  std::erase_if(grid_.rows, [&](const GridRow& row) { return has_same_text(row, titles); });  // one for each page
  for (Index row = 0; grid_.delimiter != 0 && row < rows(); ++row) {
    const GridCell& last = grid_.rows[row].cells.back();
    if (last.column <= titles.cells.back().column) continue;
    throw InputError(fmt::format("{}: \"{}\" stands beyond the last heading; a cell that holds a \"{}\" needs quotes",
                                 place(row), last.text, grid_.delimiter));
  }
}

void Sheet::settle_date_order(std::string_view given) {
  if (!given.empty()) {
    date_order_ = given == "dmy" ? Convention::first : Convention::second;
    return;
  }
  std::string witness;
  for (Index row = 0; row < rows(); ++row) {
    for (auto index = static_cast<std::size_t>(Field::start); index < field_count; ++index) {
      const auto field = static_cast<Field>(index);
      if (text(row, field).empty()) continue;
      const auto readings = read_time(text(row, field));
      if (readings.first.has_value() == readings.second.has_value()) continue;
      const Convention shown = readings.first ? Convention::first : Convention::second;
      if (date_order_ == shown) continue;
      if (!witness.empty()) {
        refuse(row, field,
               fmt::format("\"{}\" has day and month the other way round from {}", text(row, field), witness));
      }
      date_order_ = shown;
      witness = fmt::format("\"{}\" in row {}", text(row, field), grid_.rows[row].number);
    }
  }
}

void Sheet::settle_decimal_mark() {
  using enum Field;
  bool point = false;
  bool comma = false;
  for (Index row = 0; row < rows(); ++row) {
    for (const Field field : {duration, hours, cost, percent_complete, remaining, remaining_hours, actual_cost}) {
      const GridCell* found = cell(row, field);
      if (found == nullptr || found->is_number || found->text.find_first_of(".,") == std::string::npos) continue;
      const auto readings = read_number(number_and_unit(found->text).first);
      point = point || (readings.first && !readings.second);
      comma = comma || (readings.second && !readings.first);
    }
  }
  // Countries with a decimal comma do not part their cells with one.
  if (point != comma || (!point && grid_.delimiter == ','))
    decimal_mark_ = comma ? Convention::second : Convention::first;
}

void Sheet::settle_percentages(Diagnostics& warnings) {
  std::string example;
  for (Index row = 0; row < rows(); ++row) {
    const std::string_view typed = text(row, Field::percent_complete);
    const auto value = typed.empty() || typed.ends_with('%') ? std::nullopt : read_number(typed).any();
    if (value && *value > Decimal(1)) return;
    if (value && !value->is_zero()) example = fmt::format("{}: {}", place(row), typed);
  }
  if (example.empty() || has(Field::settings)) return;
  // The progress sheet that we write has keys, and counts in percent.
  completion_is_fraction_ = !has(Field::key);
  warnings.warn("percent_or_fraction",
                fmt::format("no percent complete is above 1, and 1 is read as {}; a % sign settles it",
                            completion_is_fraction_ ? "100%" : "1%"),
                example);
}

const GridCell* Sheet::cell(Index row, Field field) const {
  if (!has(field)) return nullptr;
  const std::vector<GridCell>& cells = grid_.rows[row].cells;
  const auto found = std::ranges::lower_bound(cells, column(field).place, {}, &GridCell::column);
  if (found == cells.end() || found->column != column(field).place) return nullptr;
  return field > Field::name && means_nothing(found->text) ? nullptr : &*found;
}

std::string_view Sheet::text(Index row, Field field) const {
  const GridCell* found = cell(row, field);
  return found == nullptr ? std::string_view() : found->text;
}

std::optional<bool> Sheet::flag(Index row, Field field) const {
  if (text(row, field).empty()) return {};
  const std::string word = folded(text(row, field));
  if (is_one_of(word, "true yes y x 1 wahr vrai ja oui")) return true;
  if (is_one_of(word, "false no n 0 falsch faux nein non")) return false;
  refuse(row, field, fmt::format("\"{}\" is neither yes nor no", text(row, field)));
}

Decimal Sheet::number(Index row, Field field, std::string_view typed) const {
  const auto readings = read_number(typed);
  if (!readings.any()) refuse(row, field, fmt::format("\"{}\" is not a number", text(row, field)));
  if (!readings.is_ambiguous() || cell(row, field)->is_number) return *readings.any();
  if (decimal_mark_ == Convention::unknown) {
    refuse(row, field,
           fmt::format("\"{}\" can be {} or {}; write it without a thousands mark, or with one more decimal", typed,
                       readings.first->text(), readings.second->text()));
  }
  return decimal_mark_ == Convention::first ? *readings.first : *readings.second;
}

std::optional<Decimal> Sheet::number(Index row, Field field) const {
  return text(row, field).empty() ? std::nullopt : std::optional(number(row, field, text(row, field)));
}

std::optional<TypedDuration> Sheet::length(Index row, Field field) const {
  const std::string_view typed = text(row, field);
  if (typed.empty()) return {};
  const auto [digits, unit] = number_and_unit(typed);
  auto result =
      parse_typed_duration(fmt::format("1{}", unit.empty() || unit == "?" ? column(field).heading.unit : unit));
  if (!result || result->unit == TypedDuration::Unit::percent || !read_number(digits).any()) {
    refuse(row, field, fmt::format("\"{}\" is not a length such as 5, 5d, 12h, 2w or 7ed", typed));
  }
  result->amount = number(row, field, digits).to_double();
  if (result->amount < 0) refuse(row, field, fmt::format("\"{}\" is negative", typed));
  if (result->amount > 1e6) refuse(row, field, fmt::format("\"{}\" is longer than any project", typed));
  return result;
}

std::optional<double> Sheet::completion(Index row) const {
  constexpr Field field = Field::percent_complete;
  std::string_view typed = text(row, field);
  if (typed.empty()) return {};
  const bool has_sign = typed.ends_with('%');
  if (has_sign) typed.remove_suffix(1);
  const double share = number(row, field, typed).to_double() / (completion_is_fraction_ && !has_sign ? 1 : 100);
  if (share < 0 || share > 1) refuse(row, field, fmt::format("\"{}\" is not from 0 to 100%", text(row, field)));
  return share;
}

TypedTime Sheet::time(Index row, Field field, std::string_view typed) const {
  const auto readings = read_time(typed);
  if (!readings.any()) refuse(row, field, fmt::format("\"{}\" is not a date such as 2027-03-01", typed));
  if (date_order_ == Convention::unknown && readings.is_ambiguous()) {
    refuse(row, field,
           fmt::format("\"{}\" can be {} or {}; say which with --date-order dmy or --date-order mdy", typed,
                       to_iso(readings.first->time.date()), to_iso(readings.second->time.date())));
  }
  if (date_order_ == Convention::unknown) return *readings.any();
  const auto& chosen = date_order_ == Convention::first ? readings.first : readings.second;
  if (!chosen) refuse(row, field, fmt::format("\"{}\" has day and month the other way round from --date-order", typed));
  return *chosen;
}

std::optional<TypedTime> Sheet::time(Index row, Field field) const {
  return text(row, field).empty() ? std::nullopt : std::optional(time(row, field, text(row, field)));
}

Instant Sheet::moment(TypedTime typed, const WorkCalendar& calendar, BareDate bare) const {
  // Spreadsheets show a date alone as its midnight, so midnight is a time only where somebody works then.
  const bool is_midnight = typed.time.second_of_day() == 0;
  if (typed.has_clock && (!is_midnight || has(Field::settings) || calendar.touches(typed.time))) return typed.time;
  const Date day = typed.time.date();
  const bool opens = bare == BareDate::day_start;
  if (!calendar.work_on(day).is_zero()) {
    return opens ? calendar.next_start(Instant{day}) : calendar.previous_finish(Instant{day + 1});
  }
  const std::vector<Shift>& shifts = calendar.usual().shifts;
  if (shifts.empty()) return Instant{opens ? day : day + 1};
  return Instant{day, opens ? shifts.front().start : shifts.back().start + shifts.back().length()};
}

std::optional<Instant> Sheet::moment(Index row, Field field, const WorkCalendar& calendar, BareDate bare) const {
  const auto typed = time(row, field);
  return typed ? std::optional(moment(*typed, calendar, bare)) : std::nullopt;
}

std::string Sheet::place(Index row) const { return fmt::format("{}:{}", file_, grid_.rows[row].number); }

void Sheet::refuse(Index row, Field field, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}{}{}", place(row), column(field).title, has(field) ? ": " : "", cause));
}

}  // namespace ifcplan::sheet
