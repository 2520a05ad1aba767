#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/tables/table.hpp"
#include "model/diagnostics.hpp"

namespace ifcplan {

/// A line of the answer, such as "Finish" and "Fri 2028-06-30 17:00".
struct Headline {
  std::string label;
  std::string text;
};

/// All that a command has to say, in no format yet.
struct Result {
  std::string command;
  std::string title;     // the project's or the study's name
  std::string currency;  // of every money column; may be empty
  std::vector<Headline> headlines;
  std::vector<Table> tables;
  std::string main_table;                    // what a .csv gets
  std::vector<std::string> terminal_tables;  // shown under the headlines, cut short
  Diagnostics warnings;

  /// Null if there is none of that name.
  [[nodiscard]] const Table* find(std::string_view name) const;
  Table* find(std::string_view name);
  /// Throws UsageError, listing the tables that there are.
  [[nodiscard]] const Table& get(std::string_view name) const;
};

}  // namespace ifcplan
