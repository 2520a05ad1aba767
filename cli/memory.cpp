#include <sys/mman.h>

#include <cstdlib>
#include <new>

// A large project lives in a few long lists, and faulting them in 4 KB at a time would take a fifth of a run. So large
// blocks ask for huge pages. The sanitizers keep their own operators.
#ifndef IFCPLAN_SANITIZED

void* operator new(std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  void* block = nullptr;
  if (size < huge_page) {
    block = std::malloc(size == 0 ? 1 : size);
  } else if (posix_memalign(&block, huge_page, size) == 0) {
    madvise(block, size, MADV_HUGEPAGE);
  }
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

// Not inlined, or g++ takes each `free` for a mismatch with `new`.
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
