#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ifcplan::planning {

/// Changes to a text that leave every other byte alone.
class Splices {
 public:
  explicit Splices(std::string_view text) : text_(text) {}

  /// `part` is a view into the text; an empty one inserts. Insertions at one place keep their order.
  void replace(std::string_view part, std::string with) {
    splices_.push_back({static_cast<std::size_t>(part.data() - text_.data()), part.size(), std::move(with)});
  }

  /// A change within a part that is itself replaced is dropped.
  std::string result() {
    std::ranges::stable_sort(splices_, {}, [](const Splice& each) { return std::pair{each.start, each.size != 0}; });
    std::string changed;
    changed.reserve(text_.size());
    std::size_t copied = 0;
    for (const auto& splice : splices_) {
      if (splice.start < copied) continue;
      changed.append(text_.substr(copied, splice.start - copied)).append(splice.with);
      copied = splice.start + splice.size;
    }
    return changed.append(text_.substr(copied));
  }

 private:
  struct Splice {
    std::size_t start, size;
    std::string with;
  };

  std::string_view text_;
  std::vector<Splice> splices_;
};

}  // namespace ifcplan::planning
