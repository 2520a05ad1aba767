#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/step/id_table.hpp"

namespace ifcplan::step {

/// Where a record starts, in units of four bytes, which keeps the index small and reaches 16 GB.
using Spot = std::uint32_t;
inline constexpr std::size_t spot_bytes = 4;
inline constexpr std::size_t max_file_bytes = std::size_t{16'000} * 1'000'000;

/// The record at a spot starts with its last `#`: one before that can only belong to a comment.
inline std::size_t offset_of(std::string_view bytes, Spot spot) {
  std::size_t offset = spot * spot_bytes + spot_bytes - 1;
  while (bytes[offset] != '#') --offset;
  return offset;
}

/// A fault in a file's syntax, before it is worded with its line.
struct SyntaxError {
  const char* at;
  std::string cause;
};

/// Where the records of the DATA sections are. No attribute is parsed to make it.
struct Index {
  IdTable by_id;
  /// By keyword in upper case: runs of spots, in file order.
  std::map<std::string, std::vector<std::vector<Spot>>, std::less<>> by_type;
  Id last_id = 0;
  std::size_t records = 0;
  /// The offset of the last section's ENDSEC.
  std::size_t data_end = 0;
  bool has_lower_case = false;
};

/// Indexes from the offset `data`, where the header has ended, in stretches of `stretch_bytes` on all cores.
/// Throws SyntaxError.
Index build_index(std::string_view bytes, std::size_t data, std::size_t stretch_bytes);

/// From inside a statement to just past its semicolon. Throws SyntaxError.
const char* skip_statement(const char* at, const char* end);

/// The start of `text`, cut to suit a message.
std::string excerpt(std::string_view text);

}  // namespace ifcplan::step
