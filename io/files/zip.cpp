#include "io/files/zip.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <array>
#include <memory>

#include "model/error.hpp"
#include "model/limits.hpp"

namespace ifcplan {
namespace {

using Archive = std::unique_ptr<zip_t, decltype(&zip_discard)>;
using Buffer = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

Buffer buffer_of(std::string_view bytes) {
  Buffer buffer(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
  if (!buffer) throw std::bad_alloc();
  return buffer;
}

Archive open_archive(const Buffer& buffer, const std::string& name, int flags) {
  zip_error_t error;
  zip_error_init(&error);
  Archive archive(zip_open_from_source(buffer.get(), flags, &error), zip_discard);
  const std::string cause = archive ? "" : zip_error_strerror(&error);
  zip_error_fini(&error);
  if (!archive) throw InputError(fmt::format("{}: the archive is damaged or cut off: {}", name, cause));
  zip_source_keep(buffer.get());  // the archive took the reference that `buffer` still holds
  return archive;
}

std::string contents_of(const Buffer& buffer) {
  zip_stat_t facts;
  std::string bytes;
  if (zip_source_stat(buffer.get(), &facts) == 0 && zip_source_open(buffer.get()) == 0) {
    bytes.resize(facts.size);
    const zip_int64_t count = zip_source_read(buffer.get(), bytes.data(), bytes.size());
    zip_source_close(buffer.get());
    if (count == static_cast<zip_int64_t>(bytes.size())) return bytes;
  }
  throw OutputError("the archive could not be made");
}

}  // namespace

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6"); }

std::vector<std::string> zip_entries(const InputFile& archive) {
  const Archive zip = open_archive(buffer_of(archive.bytes()), archive.name(), ZIP_RDONLY);
  std::vector<std::string> names;
  for (zip_int64_t index = 0; index < zip_get_num_entries(zip.get(), 0); ++index) {
    if (const char* name = zip_get_name(zip.get(), static_cast<zip_uint64_t>(index), 0)) names.emplace_back(name);
  }
  return names;
}

std::string read_zip_entry(const InputFile& archive, const std::string& entry) {
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {} cannot be unpacked: {}", archive.name(), entry, cause));
  };
  const Archive zip = open_archive(buffer_of(archive.bytes()), archive.name(), ZIP_RDONLY);
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen(zip.get(), entry.c_str(), 0), zip_fclose);
  zip_stat_t facts;
  if (!file || zip_stat(zip.get(), entry.c_str(), 0, &facts) != 0) throw refusal(zip_strerror(zip.get()));
  if (facts.size > limits::unzipped_bytes) {
    throw refusal(fmt::format("it is larger than the limit of {} GB", limits::unzipped_bytes >> 30));
  }
  if (facts.size > limits::small_entry_bytes && facts.size / limits::zip_expansion > archive.bytes().size()) {
    throw refusal(fmt::format("it expands more than the limit of {} times", limits::zip_expansion));
  }

  // Reading past the stated size checks both that size and the checksum.
  std::string bytes(facts.size, '\0');
  std::array<char, 1> beyond{};
  if (zip_fread(file.get(), bytes.data(), bytes.size()) != static_cast<zip_int64_t>(bytes.size()) ||
      zip_fread(file.get(), beyond.data(), beyond.size()) != 0) {
    throw refusal("its data is damaged");
  }
  return bytes;
}

std::string zip_with_entry(const InputFile* original, const std::string& entry, std::string_view content) {
  const Buffer buffer = buffer_of(original != nullptr ? original->bytes() : std::string_view{});
  Archive zip =
      open_archive(buffer, original != nullptr ? original->name() : entry, original != nullptr ? 0 : ZIP_TRUNCATE);
  Buffer data = buffer_of(content);
  zip_source_keep(data.get());
  const zip_int64_t added = zip_file_add(zip.get(), entry.c_str(), data.get(), ZIP_FL_OVERWRITE | ZIP_FL_ENC_GUESS);
  if (added < 0) zip_source_free(data.get());

  // A fixed date, 1980-01-01, keeps the bytes repeatable. Level 6 packs nearly as well as 9 in a third of the time.
  constexpr zip_uint16_t first_dos_date = 0x21;
  constexpr zip_uint32_t level = 6;
  const auto index = static_cast<zip_uint64_t>(added);
  if (added < 0 || zip_file_set_dostime(zip.get(), index, 0, first_dos_date, 0) != 0 ||
      zip_set_file_compression(zip.get(), index, ZIP_CM_DEFLATE, level) != 0 || zip_close(zip.get()) != 0) {
    throw OutputError(fmt::format("{} could not be packed: {}", entry, zip_strerror(zip.get())));
  }
  [[maybe_unused]] const zip_t* closed = zip.release();
  return contents_of(buffer);
}

}  // namespace ifcplan
