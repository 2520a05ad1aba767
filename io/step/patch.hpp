#pragma once

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/step/file.hpp"
#include "io/step/literals.hpp"
#include "io/step/pages.hpp"

namespace ifcplan::step {

/// New values for some attributes of one record. The rest of its text stays, spaces and comments too.
class Edit {
 public:
  explicit Edit(const Record& record) : record_(record) {}
  explicit Edit(Record&&) = delete;

  const Record& record() const { return record_; }
  /// `value` is STEP text (see literals.hpp). A record too short for `position` is an InputError.
  Edit& set(int position, std::string_view value);
  bool empty() const { return changed_ == 0; }

  /// The size of the edited record, and its text from `#` to `;`.
  std::size_t size() const { return size_; }
  void copy_to(char* out) const;
  /// The edited record without its number, `IFCTASKTIME(...)`, for adding it as a copy.
  std::string body() const;

 private:
  struct Extent {
    std::uint32_t offset;
    std::uint32_t size;
  };
  const Record& record_;
  std::size_t size_ = record_.source().size();
  std::uint32_t changed_ = 0;
  std::array<Extent, Record::max_attributes> extents_;
  fmt::basic_memory_buffer<char, 400> values_;
};

/// Edited records that one thread gathers for a Patch.
class Rewrites {
 public:
  /// Room for a large number of records comes in huge pages from the start.
  explicit Rewrites(std::size_t expected_records = 0) : first_block_(expected_records >= 4096 ? 2 << 20 : 64 << 10) {
    entries_.reserve(expected_records);
  }
  void add(const Edit& edit);

 private:
  friend class Patch;
  struct Entry {
    Id id;
    std::string_view old_text;
    std::string_view new_text;
  };
  char* allocate(std::size_t size);
  std::string_view keep(std::string_view text);

  std::size_t first_block_;
  std::vector<Entry> entries_;
  std::vector<Pages> blocks_;
  std::span<char> free_;
};

/// Changes to a File. Its output is the file's own bytes, but for the records changed; new ones go at the end of DATA.
/// Several writers can share one Patch: a record may be changed again, and so may a new one.
class Patch {
 public:
  explicit Patch(const File& file);

  const File& file() const { return file_; }
  /// A record as it stands now; none if it is absent or removed. `Value::record` still looks in the file alone.
  Record find(Id id) const;
  bool is_changed(Id id) const { return positions_.contains(id); }

  void set(Id id, int position, std::string_view value);
  /// The edit must be of the record as it stands now.
  void apply(const Edit& edit);
  /// The edits must be of the file's own records, none of them changed before.
  void apply(Rewrites rewrites);
  /// Gives a record, or a reserved number, a whole new body: `IFCTASK(...)`.
  void replace(Id id, std::string_view body);
  /// Removes a record and its line. References to it are the caller's to remove.
  void remove(Id id);

  /// `patch.add("IFCLAGTIME", {null, null, null, typed("IFCDURATION", quote("P2D")), ".WORKTIME."})`
  Id add(std::string_view type, std::initializer_list<std::string_view> attributes);
  Id add(std::string_view body);
  /// A number for a record that `replace` fills in later.
  Id reserve();
  /// A quoted GlobalId for the next record added. It depends on `seed` and on that record's number.
  std::string new_global_id(std::string_view seed) const;

  /// Hands the patched file to `sink` in large pieces.
  void write(const std::function<void(std::string_view)>& sink) const;
  std::string str() const;

 private:
  using Entry = Rewrites::Entry;
  Entry& entry(Id id);

  const File& file_;
  Id next_id_;
  IdTable positions_;
  Rewrites own_;
  std::vector<Pages> adopted_;
};

/// `TYPE(a,b)`
std::string body(std::string_view type, std::initializer_list<std::string_view> attributes);

}  // namespace ifcplan::step
