#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

namespace ifcplan::step {

/// Zeroed memory that costs nothing until it is touched, in huge pages where it is large and the system has them.
class Pages {
 public:
  Pages() = default;
  explicit Pages(std::size_t bytes);

  void* data() const { return memory_.get(); }
  std::size_t size() const { return memory_ ? memory_.get_deleter().bytes : 0; }

 private:
  struct Unmap {
    std::size_t bytes;
    void operator()(void* memory) const;
  };
  std::unique_ptr<void, Unmap> memory_;
};

/// Maps the pages of `bytes` in one call, which is cheaper than a fault for each few. Only a hint.
void populate(std::string_view bytes);

}  // namespace ifcplan::step
