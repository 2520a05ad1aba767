#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/files/input_file.hpp"

namespace ifcplan {

bool is_zip(std::string_view bytes);

/// These throw InputError for a damaged or encrypted archive, and for an entry past the limits.
std::vector<std::string> zip_entries(const InputFile& archive);
std::string read_zip_entry(const InputFile& archive, const std::string& entry);

/// The bytes of an archive with `entry` set to `content`. The other entries of `original`, if given, are kept.
/// The same input gives the same bytes.
std::string zip_with_entry(const InputFile* original, const std::string& entry, std::string_view content);

}  // namespace ifcplan
