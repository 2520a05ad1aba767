#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/tables/result.hpp"

namespace ifcplan::report {

/// Lines that share a chart differ in their dashes as well as their hue.
enum class Mark : std::uint8_t { bars, line, dashes, dots, step, limit, points };
enum class Hue : std::uint8_t { blue, navy, red, green, amber, grey, ink };

struct Series {
  const Column* column = nullptr;
  std::string title;
  Mark mark = Mark::line;
  Hue hue = Hue::navy;
};

/// An upright line at a time, a date or an amount.
struct Marker {
  std::string label;
  Cell x;
};

/// Some rows of a table, drawn by the page and by the workbook alike. Where `x` is text, it is a ranking.
struct Chart {
  std::string title;
  const Table* table = nullptr;
  std::size_t first = 0;
  std::size_t rows = 0;
  const Column* x = nullptr;
  const Column* label = nullptr;  // names each point
  const Table* beside = nullptr;  // the table whose section it goes in
  bool small = false;             // one of many
  bool close_up = false;          // the values' axis need not start at zero
  bool x_ends_period = false;     // as in a histogram's table; otherwise it starts one
  std::vector<Series> series;
  std::vector<Marker> markers;
};

/// Every chart that the result has the figures for. They refer to its tables.
std::vector<Chart> charts_of(const Result& result);

}  // namespace ifcplan::report
