#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "calendar/time.hpp"
#include "model/decimal.hpp"

namespace ifcplan {

/// How a column is shown, and the alternative that its cells hold.
enum class ColumnType : std::uint8_t {
  text,     // std::string
  integer,  // std::int64_t
  number,   // double
  ratio,    // double; 1 is shown as 100%
  money,    // Decimal, shown to the cent
  decimal,  // Decimal with all its digits: a rate or a quantity
  time,     // Instant
  date,     // Date
  flag,     // bool
  list      // std::vector<std::string>
};

/// std::monostate is "unknown": null in JSON, an empty cell elsewhere.
using Cell = std::variant<std::monostate, std::string, std::int64_t, double, Decimal, Instant, Date, bool,
                          std::vector<std::string>>;

/// Makes a cell of any value that one can hold, of an optional one, or of a WorkTime (as hours).
template <class T>
Cell to_cell(T value) {
  if constexpr (requires { value.has_value(); }) {
    return value ? to_cell(*std::move(value)) : Cell{};
  } else if constexpr (std::is_same_v<T, WorkTime>) {
    return value.hours();
  } else if constexpr (std::is_integral_v<T> && !std::is_same_v<T, bool>) {
    return static_cast<std::int64_t>(value);
  } else if constexpr (std::is_convertible_v<T, std::string_view> && !std::is_same_v<T, std::string>) {
    return std::string(value);
  } else {
    return value;
  }
}

/// Who sees a column.
enum class Audience : std::uint8_t {
  everyone,  // also the terminal, which has little room
  sheets,    // CSV, workbooks, pages, JSON and the run store
  programs   // JSON, pages' scripts and the run store: keys and other internals
};

/// Gives a column's cell for a row number. It does the job of std::function, which would instantiate some twenty
/// templates for each of several hundred columns. Copies share the function, so a call must not change it.
class CellFunction {
 public:
  CellFunction() = default;
  /// `value` takes a row number and returns anything that to_cell takes.
  template <class Value>
    requires(!std::is_same_v<Value, CellFunction>)
  CellFunction(Value value) : CellFunction(new Value(static_cast<Value&&>(value)), &call<Value>, &destroy<Value>) {}

  Cell operator()(std::size_t row) const { return call_(value_.get(), row); }

 private:
  using Call = Cell (*)(const void* value, std::size_t row);

  CellFunction(const void* value, Call caller, void (*deleter)(const void*));

  template <class Value>
  static Cell call(const void* value, std::size_t row) {
    const Value& function = *static_cast<const Value*>(value);
    if constexpr (std::is_same_v<decltype(function(row)), Cell>) {
      return function(row);
    } else {
      return to_cell(function(row));
    }
  }
  template <class Value>
  static void destroy(const void* value) {
    delete static_cast<const Value*>(value);
  }

  std::shared_ptr<const void> value_;
  Call call_ = nullptr;
};

struct Column {
  std::string name;   // snake_case: the JSON field and the CSV header. In JSON a dot nests: `finish.p10`
  std::string title;  // for people
  ColumnType type = ColumnType::text;
  Audience audience = Audience::everyone;
  CellFunction cell;
};

/// One result, typed once and rendered by every format. Cells are computed when asked for, so a table that nobody
/// shows costs nothing; what a column refers to must outlive the table. Several threads may ask at once.
struct Table {
  std::string name;  // for --table
  std::string title;
  std::size_t rows = 0;
  /// Where JSON puts it, such as `tasks` or `levelling.overloads`. Empty leaves it out.
  std::string json_path;
  bool is_record = false;  // has one row, which JSON writes as an object
  std::vector<Column> columns;
  /// The outline level of a row, from 0, where rows form a tree.
  std::function<int(std::size_t row)> depth;

  /// `value` takes a row number and returns anything that to_cell takes.
  Table& add(std::string column, std::string heading, ColumnType type, const CellFunction& value,
             Audience audience = Audience::everyone);
  /// Null if there is none of that name.
  [[nodiscard]] const Column* column(std::string_view column_name) const;
};

/// Builds a table that owns its rows: `Rows(list, "name", "Title").add("id", "ID", text, &Row::id).table`.
template <class Row>
class Rows {
 public:
  Rows(std::vector<Row> list, std::string name, std::string title, std::string json_path = {})
      : table{std::move(name), std::move(title), list.size(), std::move(json_path)},
        rows_(std::make_shared<const std::vector<Row>>(std::move(list))) {}

  /// `value` is a member pointer, or takes a row.
  template <class Value>
  Rows& add(std::string column, std::string heading, ColumnType type, Value value,
            Audience audience = Audience::everyone) {
    table.add(
        std::move(column), std::move(heading), type,
        [rows = rows_, value = std::move(value)](std::size_t row) { return std::invoke(value, (*rows)[row]); },
        audience);
    return *this;
  }

  Table table;

 private:
  std::shared_ptr<const std::vector<Row>> rows_;
};

}  // namespace ifcplan
