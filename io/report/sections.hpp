#pragma once

#include <string>
#include <vector>

#include "analysis/tables/result.hpp"

namespace ifcplan::report {

struct Section {
  std::string id;
  std::string title;
  std::vector<const Table*> tables;
};

/// The tables that have something for people to read, by subject. The subject of the command's main table comes first,
/// and a table of no known subject is a section of its own.
std::vector<Section> sections_of(const Result& result);

/// Such as "Time and cost report".
std::string kind_of_report(const Result& result);

}  // namespace ifcplan::report
