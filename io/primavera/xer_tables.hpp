#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace ifcplan::primavera {

/// Every value is looked up by its field's name, and a few letters tell the names of one table apart.
struct FieldHash {
  std::size_t operator()(std::string_view name) const noexcept {
    const auto letter = [&](std::size_t at) { return at < name.size() ? static_cast<unsigned char>(name[at]) : 0U; };
    return ((name.size() * 31 + letter(0)) * 31 + letter(name.size() / 2)) * 31 + letter(name.size() - 2);
  }
};

/// One %T section. All its views point into the file's text, which is how a patch finds its bytes.
struct XerTable {
  std::string_view name;
  std::vector<std::string_view> fields;
  std::unordered_map<std::string_view, std::size_t, FieldHash> columns;
  std::vector<std::string_view> rows;  ///< Each from its %R to its last value, without the line end.
  std::string_view heading;            ///< The %F line.
};

/// A row, split into its values.
class XerRow {
 public:
  XerRow(const XerTable& table, std::string_view line);

  /// The value as the file has it; none where the table has no such field or the row ends before it.
  std::optional<std::string_view> cell(std::string_view field) const;
  std::string_view line() const { return line_; }
  const XerTable& table() const { return *table_; }
  const std::vector<std::string_view>& cells() const { return cells_; }
  std::size_t size() const { return cells_.size(); }

 private:
  const XerTable* table_;
  std::string_view line_;
  std::vector<std::string_view> cells_;
};

/// The tables of an XER file. Rows are split only when asked for, as most tables play no part in a schedule.
class XerTables {
 public:
  /// `text` must outlive the tables. Throws InputError if it is no XER file, or not a whole one.
  XerTables(std::string_view text, std::string file);

  const std::vector<XerTable>& all() const { return tables_; }
  /// Null if there is none with fields.
  const XerTable* find(std::string_view name) const;
  /// The rows of every section of this name.
  std::vector<XerRow> rows(std::string_view name) const;

  std::string_view text() const { return text_; }
  const std::string& file() const { return file_; }
  std::string_view line_end() const { return line_end_; }
  /// The %E line; empty if the file has none.
  std::string_view end_mark() const { return end_mark_; }
  /// "file:line" of a part of the text, for messages.
  std::string place(std::string_view part) const;

 private:
  void take(std::string_view line);
  bool ends_with_whole_row() const;

  std::string_view text_;
  std::string file_;
  std::string_view line_end_;
  std::string_view end_mark_;
  std::vector<XerTable> tables_;
};

/// Whether text begins with an XER header.
bool is_xer(std::string_view text);

}  // namespace ifcplan::primavera
