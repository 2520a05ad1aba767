#pragma once

#include <string>
#include <string_view>

namespace ifcplan {

/// A file written beside its target and renamed into place, so that a failure leaves the old one whole.
/// Every failure is an OutputError that names the target.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  /// Discards what was not committed.
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Small pieces are gathered; large ones go straight to the file.
  void write(std::string_view bytes);
  /// For writing to directly. What was gathered is written first.
  int descriptor();
  /// Flushes to disk, then renames.
  void commit();
  /// Throws the OutputError for a system call on `descriptor()` that failed with `error_number`.
  [[noreturn]] void fail(int error_number) const;

 private:
  void write_through(std::string_view bytes);

  std::string path_;    // as the user gave it
  std::string target_;  // with symbolic links followed
  std::string temporary_;
  std::string gathered_;
  int descriptor_ = -1;
};

void write_file(const std::string& path, std::string_view bytes);

}  // namespace ifcplan
