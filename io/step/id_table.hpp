#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <optional>

#include "io/step/pages.hpp"
#include "io/step/record.hpp"

namespace ifcplan::step {

/// Record number -> position in some list. Numbers below `dense_limit`, which is nearly always all, cost one array
/// access.
class IdTable {
 public:
  IdTable() = default;
  explicit IdTable(Id dense_limit) : dense_limit_(dense_limit), pages_((dense_limit + 1) * sizeof(std::uint32_t)) {}

  bool is_dense(Id id) const { return id < dense_limit_; }

  /// Threads may set dense numbers at the same time.
  void set(Id id, std::uint32_t position) {
    if (is_dense(id)) {
      slot(id).store(position + 1, std::memory_order_relaxed);
    } else {
      sparse_[id] = position;
    }
  }

  std::optional<std::uint32_t> find(Id id) const {
    if (is_dense(id)) {
      const std::uint32_t stored = slot(id).load(std::memory_order_relaxed);
      return stored == 0 ? std::nullopt : std::optional(stored - 1);
    }
    const auto found = sparse_.find(id);
    return found == sparse_.end() ? std::nullopt : std::optional(found->second);
  }
  bool contains(Id id) const { return find(id).has_value(); }

  /// How many numbers are set, given that no dense one is above `last`.
  std::size_t count(Id last) const {
    const auto* const slots = static_cast<const std::uint32_t*>(pages_.data());
    std::size_t total = sparse_.size();
    for (Id id = 0, end = is_dense(last) ? last + 1 : dense_limit_; id < end; ++id) total += slots[id] != 0 ? 1 : 0;
    return total;
  }

 private:
  std::atomic_ref<std::uint32_t> slot(Id id) const {
    return std::atomic_ref(static_cast<std::uint32_t*>(pages_.data())[id]);
  }

  Id dense_limit_ = 0;
  Pages pages_;
  std::map<Id, std::uint32_t> sparse_;
};

}  // namespace ifcplan::step
