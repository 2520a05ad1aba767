#pragma once

#include <cstddef>
#include <memory>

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

}  // namespace ifcplan::step
