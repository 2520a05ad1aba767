#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/primavera/export.hpp"

namespace ifcplan::primavera {

/// Values by field name.
using Cells = std::vector<std::pair<std::string_view, std::string>>;

/// Changes an XER file row by row; every other byte stays. A field that a table lacks is passed over.
class XerEditor {
 public:
  explicit XerEditor(const XerTables& tables) : tables_(tables) {}

  const XerTables& tables() const { return tables_; }
  std::vector<XerRecord> records(std::string_view table) const;
  /// One more than the highest number in that column, and another each time.
  std::string new_key(std::string_view table, std::string_view field);

  void set(const XerRow& row, const Cells& cells);
  /// Only the cells of `after` that differ from those of `before`, which has the same fields.
  void set_changes(const XerRow& row, const Cells& before, const Cells& after);
  void remove(const XerRow& row);
  /// A table that the file lacks gets the fields of its first row. Fields not given are those of `like`, else blank.
  void append(std::string_view table, const Cells& cells, const XerRow* like = nullptr);

  std::string result() const;

 private:
  struct Changed {
    std::string_view line;
    std::vector<std::string> values;
  };
  struct Added {
    std::vector<std::string_view> fields;
    std::string lines;
  };

  const XerTables& tables_;
  std::map<const char*, Changed> changed_;
  std::vector<std::string_view> removed_;
  std::map<std::string_view, Added> added_;
  std::map<std::string_view, std::int64_t> last_keys_;
};

std::string time_cell(std::optional<Instant> time);
std::string hours_cell(std::optional<WorkTime> length);
/// Tabs and line ends would break the row.
std::string prose_cell(std::string_view text);

}  // namespace ifcplan::primavera
