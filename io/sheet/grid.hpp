#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/files/input_file.hpp"

namespace ifcplan::sheet {

struct GridCell {
  std::uint32_t column = 0;  // from 0
  bool is_number = false;    // a workbook's number, so its text is in no country's form
  std::string text;          // trimmed, and never empty
};

struct GridRow {
  std::size_t number = 0;       // the line or row that a person would look for
  std::vector<GridCell> cells;  // in order of column; never none
};

/// The filled cells of a CSV file or of one sheet of a workbook.
struct Grid {
  std::vector<GridRow> rows;
  char delimiter = 0;  // none in a workbook
};

/// Of UTF-8 text. With `most_rows` it only samples the start, and a quote left open is no error.
Grid read_csv(std::string_view text, char delimiter, const std::string& file, std::size_t most_rows = SIZE_MAX);

/// An .xlsx file. Its date cells become ISO text, its percentages `50%`, and its lengths of time `36h`.
class Workbook {
 public:
  explicit Workbook(InputFile file);

  [[nodiscard]] const std::vector<std::string>& sheet_names() const { return names_; }
  [[nodiscard]] Grid read(std::size_t sheet) const;

  enum class Style : std::uint8_t { number, percent, date, length };

 private:
  void read_strings(const std::string& entry);
  void read_styles(const std::string& entry);

  InputFile file_;
  std::vector<std::string> names_, entries_, strings_;
  std::vector<Style> styles_;
  bool counts_from_1904_ = false;
};

}  // namespace ifcplan::sheet
