#include "io/step/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <new>

namespace ifcplan::step {

Pages::Pages(std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (bytes >= huge_page) bytes = (bytes + huge_page - 1) / huge_page * huge_page;
  void* const memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  memory_ = {memory, Unmap{bytes}};
  if (bytes >= huge_page) madvise(memory, bytes, MADV_HUGEPAGE);
}

void Pages::Unmap::operator()(void* memory) const { munmap(memory, bytes); }

void populate([[maybe_unused]] std::string_view bytes) {
#ifdef MADV_POPULATE_READ
  const auto offset = reinterpret_cast<std::uintptr_t>(bytes.data()) % static_cast<std::uintptr_t>(getpagesize());
  madvise(const_cast<char*>(bytes.data() - offset), bytes.size() + offset, MADV_POPULATE_READ);
#endif
}

}  // namespace ifcplan::step
