#pragma once

#include <string>

#include "analysis/tables/result.hpp"

namespace ifcplan::report {

/// The tables, sections and charts as page/data.js reads them: JSON, or for a large result that deflated and in Base64.
/// It holds no `<`, so it can stand inside a script element.
std::string page_data(const Result& result);

}  // namespace ifcplan::report
