#pragma once

#include <string>
#include <vector>

#include "io/project_file.hpp"

namespace ifcplan::msproject {

/// The bytes of an MS Project XML file: the source with the outcome patched in if that is one, else a new file.
/// What has no place in it is warned of, and so are tasks that MS Project's rules would move.
std::string ms_project_xml(const ProjectFile& file, const Outcome& outcome, Diagnostics& warnings);

/// UTF-8 text, and the UID that each of the outcome's tasks has in it.
struct Written {
  std::string text;
  std::vector<std::string> uids;
};
Written new_document(const Outcome& outcome, Diagnostics& warnings);
Written patched_document(const std::string& text, const ProjectFile& file, const Outcome& outcome,
                         Diagnostics& warnings);

}  // namespace ifcplan::msproject
