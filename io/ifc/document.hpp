#pragma once

#include <optional>
#include <string>

#include "io/files/encoding.hpp"
#include "io/files/input_file.hpp"
#include "io/ifc/relations.hpp"
#include "io/ifc/time_format.hpp"
#include "io/step/patch.hpp"

namespace ifcplan::ifc {

/// An open `.ifc` or `.ifczip` file, in any encoding.
class Document {
 public:
  /// Throws InputError.
  explicit Document(const InputFile& input);

  [[nodiscard]] const step::File& file() const { return file_; }
  [[nodiscard]] const Relations& relations() const { return relations_; }
  [[nodiscard]] const TimeFormat& times() const { return times_; }
  [[nodiscard]] bool is_2x3() const { return times_.is_2x3(); }
  /// The IfcProject, or zero.
  [[nodiscard]] Id project() const;

  /// Writes a patched file in this one's encoding. If `path` ends in `.ifczip` it goes into an archive, beside the
  /// other entries of this one's.
  void save(const step::Patch& patch, const std::string& path) const;

 private:
  InputFile unpack(const InputFile& input);

  std::optional<InputFile> archive_;
  std::string entry_;
  Encoding encoding_;
  InputFile text_;
  step::File file_;
  Relations relations_;
  TimeFormat times_;
};

}  // namespace ifcplan::ifc
