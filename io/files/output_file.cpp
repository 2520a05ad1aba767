#include "io/files/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "model/error.hpp"

namespace ifcplan {
namespace {

constexpr std::size_t gathered_bytes = std::size_t{256} << 10;
constexpr mode_t new_file_mode = 0666;

std::string folder_of(const std::string& path) {
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  return folder.empty() ? "." : folder.string();
}

/// Tries `create` on hidden names beside `target` until one is free. Empty, with errno set, if it fails otherwise.
template <class Create>
std::string free_name(const std::string& target, Create create) {
  for (int attempt = 0;; ++attempt) {
    std::string name = fmt::format("{}/.ifcplan-{}-{}.tmp", folder_of(target), getpid(), attempt);
    if (create(name.c_str())) return name;
    if (errno != EEXIST) return {};
  }
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  std::error_code unresolved;
  target_ = std::filesystem::canonical(path_, unresolved).string();
  if (unresolved) target_ = path_;

  struct stat old{};
  const bool exists = stat(target_.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    // A pipe or a device is written to, never replaced.
    descriptor_ = open(std::exchange(target_, {}).c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail(errno);
    return;
  }
  if (exists && access(target_.c_str(), W_OK) != 0) fail(errno);

  // A file with no name leaves nothing behind when the program is killed. Naming it later needs /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(folder_of(target_).c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, new_file_mode);
  }
  if (descriptor_ < 0) {
    temporary_ = free_name(target_, [&](const char* name) {
      return (descriptor_ = open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, new_file_mode)) >= 0;
    });
    if (descriptor_ < 0) fail(errno);
  }
  if (exists) fchmod(descriptor_, old.st_mode & 0777U);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (gathered_.size() + bytes.size() > gathered_bytes) descriptor();
  if (bytes.size() > gathered_bytes) {
    write_through(bytes);
  } else {
    gathered_ += bytes;
  }
}

int OutputFile::descriptor() {
  write_through(gathered_);
  gathered_.clear();
  return descriptor_;
}

void OutputFile::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail(errno);
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

void OutputFile::commit() {
  descriptor();
  if (target_.empty()) return;
  if (fsync(descriptor_) != 0) fail(errno);
  if (temporary_.empty()) {
    const std::string nameless = fmt::format("/proc/self/fd/{}", descriptor_);
    temporary_ = free_name(target_, [&](const char* name) {
      return linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
    if (temporary_.empty()) fail(errno);
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail(errno);
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  temporary_.clear();

  // The rename lasts through a power cut only once its folder is flushed. Some file systems cannot do that.
  if (const int folder = open(folder_of(target_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); folder >= 0) {
    fsync(folder);
    close(folder);
  }
}

void OutputFile::fail(int error_number) const {
  throw OutputError(fmt::format("{}: cannot be written: {}", path_, std::generic_category().message(error_number)));
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace ifcplan
