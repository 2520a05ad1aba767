#pragma once

#include <string>

/// The files of io/report/page, as the build embeds them.
namespace ifcplan::report {

std::string page_template();
std::string page_style();
std::string page_script();

}  // namespace ifcplan::report
