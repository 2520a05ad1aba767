#pragma once

#include <span>
#include <vector>

#include "base/index.hpp"

namespace ifcplan {

/// Many short lists in one block of memory, filled one after another.
template <class Item>
class Lists {
 public:
  Lists() = default;
  /// Sorts `items` into `count` lists, keeping their order within each. `list_of` takes an item.
  template <class ListOf>
  Lists(std::span<const Item> items, Index count, ListOf list_of) : first_(count + 1), items_(items.size()) {
    for (const Item& item : items) ++first_[list_of(item)];
    for (Index list = 0; list < count; ++list) first_[list + 1] += first_[list];
    for (auto item = items.rbegin(); item != items.rend(); ++item) items_[--first_[list_of(*item)]] = *item;
  }

  /// To the list that is open.
  void add(Item item) { items_.push_back(item); }
  void close() { first_.push_back(count_of(items_)); }

  [[nodiscard]] std::span<const Item> operator[](Index list) const {
    return {items_.data() + first_[list], items_.data() + first_[list + 1]};
  }
  [[nodiscard]] std::span<const Item> all() const { return items_; }

 private:
  std::vector<Index> first_{0};
  std::vector<Item> items_;
};

}  // namespace ifcplan
