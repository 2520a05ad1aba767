#pragma once

#include <initializer_list>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/step/index.hpp"
#include "io/step/record.hpp"

namespace ifcplan::step {

/// Records in file order, each parsed when it is visited.
class Records {
 public:
  class Iterator {
   public:
    Iterator(const Records& records, std::size_t position) : records_(&records), position_(position) {}
    Record operator*() const { return (*records_)[position_]; }
    Iterator& operator++() {
      ++position_;
      return *this;
    }
    bool operator==(const Iterator&) const = default;

   private:
    const Records* records_;
    std::size_t position_;
  };

  Records(const File& file, std::vector<Spot> spots) : file_(&file), spots_(std::move(spots)) {}

  std::size_t size() const { return spots_.size(); }
  bool empty() const { return spots_.empty(); }
  Record operator[](std::size_t position) const;
  /// The number of a record, without parsing it.
  Id id(std::size_t position) const;
  Iterator begin() const { return {*this, 0}; }
  Iterator end() const { return {*this, size()}; }

 private:
  const File* file_;
  std::vector<Spot> spots_;
};

/// An ISO 10303-21 file, indexed by record number and by entity. Any number of threads may read it.
///
///     for (const Record& task : file.all("IFCTASK")) use(task[3].text(), task[12].record()[5].raw_text());
class File {
 public:
  /// `bytes` (ASCII, UTF-8 or a Windows code page) must outlive the File. Throws InputError.
  File(std::string_view bytes, std::string name, std::size_t stretch_bytes = std::size_t{2} << 20);
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  const std::string& name() const { return name_; }
  std::string_view bytes() const { return bytes_; }
  /// The first name in FILE_SCHEMA, in upper case.
  const std::string& schema() const { return schema_; }
  /// A record of the header, such as FILE_NAME; none if it is absent.
  Record header(std::string_view type) const;

  /// No record if there is none of that number.
  Record find(Id id) const;
  /// An InputError if there is none of that number.
  Record get(Id id) const;
  bool contains(Id id) const { return index_.by_id.contains(id); }
  /// The entity of a record, without parsing it; empty if there is no such record.
  std::string_view type_of(Id id) const;

  /// Records of exactly this entity (upper case), not of its subtypes.
  Records all(std::string_view type) const { return all({type}); }
  Records all(std::initializer_list<std::string_view> types) const { return all(std::span(types)); }
  Records all(std::span<const std::string_view> types) const;
  std::size_t count(std::string_view type) const;
  /// Every entity that occurs, in alphabetical order.
  std::vector<std::string_view> types() const;

  Id last_id() const { return index_.last_id; }
  /// An empty table that suits this file's record numbers.
  IdTable id_table() const { return IdTable(std::min<Id>(last_id(), bytes_.size() / 8) + 4096); }
  /// The offset at which new records belong.
  std::size_t data_end() const { return index_.data_end; }
  std::string_view line_end() const;

  /// "file:line: #12 IFCTASK" for a position in the bytes.
  std::string place(const char* at) const;
  [[noreturn]] void fail(const char* at, std::string_view cause) const;

 private:
  friend class Record;
  friend class Records;
  std::size_t read_header();
  std::string_view from(Spot spot) const { return bytes_.substr(offset_of(bytes_, spot)); }
  std::string_view upper_case(std::string_view keyword) const {
    return index_.has_lower_case ? respell(keyword) : keyword;
  }
  std::string_view respell(std::string_view keyword) const;

  std::string_view bytes_;
  std::string name_;
  std::string schema_;
  std::vector<std::string_view> header_;
  Index index_;
};

inline Record Records::operator[](std::size_t position) const { return {*file_, file_->from(spots_[position])}; }

}  // namespace ifcplan::step
