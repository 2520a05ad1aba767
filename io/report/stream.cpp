#include "io/report/stream.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"

namespace ifcplan::report {

void write_rows(std::size_t count, std::string& text, const Sink& out,
                const std::function<void(std::size_t row, std::string& text)>& append_row) {
  constexpr std::size_t rows_per_part = 1024;
  constexpr std::size_t worth_a_write = std::size_t{1} << 16;
  struct alignas(64) Part {
    std::string text;
  };
  std::array<Part, 8> parts;
  for (std::size_t first = 0; first < count; first += parts.size() * rows_per_part) {
    const std::size_t used = std::min(parts.size(), (count - first + rows_per_part - 1) / rows_per_part);
    for_each_in_parallel(used, [&](std::size_t part) {
      const std::size_t from = first + part * rows_per_part;
      for (std::size_t row = from; row < std::min(count, from + rows_per_part); ++row)
        append_row(row, parts[part].text);
    });
    for (std::size_t part = 0; part < used; ++part) {
      text += parts[part].text;
      parts[part].text.clear();
      if (text.size() < worth_a_write) continue;
      out(text);
      text.clear();
    }
  }
}

}  // namespace ifcplan::report
