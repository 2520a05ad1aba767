#include <vector>

#include "fuzz/target.hpp"
#include "io/step/file.hpp"

namespace ifcplan {

void fuzz(std::string_view input) {
  constexpr std::size_t stretch_bytes = 2048;  // small, so that records lie across the indexer's seams
  const step::File file(input, "fuzz.ifc", stretch_bytes);
  std::vector<step::Value> values;
  for (const std::string_view type : file.types()) {
    for (const step::Record& record : file.all(type)) {
      for (int position = 1; position <= record.size(); ++position) values.push_back(record[position]);
    }
  }
  while (!values.empty()) {
    const step::Value value = values.back();
    values.pop_back();
    if (value.is_list()) {
      for (const step::Value& item : value.items()) values.push_back(item);
    } else if (value.is_string()) {
      value.text();
    } else if (value.is_ref()) {
      file.find(value.ref());
    } else if (value.is_number()) {
      value.number();
    }
  }
}

}  // namespace ifcplan
