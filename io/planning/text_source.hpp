#pragma once

#include <utility>

#include "io/files/encoding.hpp"
#include "io/project_file.hpp"

namespace ifcplan::planning {

/// The file that a patch starts from.
struct TextSource : Source {
  TextSource(InputFile file, Encoding saved_as) : input(std::move(file)), encoding(std::move(saved_as)) {}

  std::string text() const { return decode(input.bytes(), encoding, input.name()); }

  InputFile input;
  Encoding encoding;
};

/// A ProjectFile with its source, and a warning if the code page is a guess, but with no project yet.
inline ProjectFile open_text(const std::shared_ptr<const TextSource>& source, Format format) {
  ProjectFile file;
  file.path = source->input.name();
  file.format = format;
  file.source = source;
  if (source->encoding.guessed) {
    file.warnings.warn("encoding_guessed", "the file names no code page; if names look wrong, give one with --encoding",
                       "read as " + source->encoding.name);
  }
  return file;
}

}  // namespace ifcplan::planning
