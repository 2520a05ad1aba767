#pragma once

#include <string>
#include <string_view>

namespace ifcplan::testing {

/// A whole file around `data`, whose first line is line 6.
inline std::string step_text(std::string_view data, std::string_view schema = "IFC4") {
  return "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('" + std::string(schema) + "'));\nENDSEC;\nDATA;\n" + std::string(data) +
         "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace ifcplan::testing
