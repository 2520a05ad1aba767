#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

// Looks at many cells of a few resources at once. A row has a byte for each cell, which holds the units that are free.
namespace ifcplan::levelling {

inline constexpr int cells_seen = 32;
inline constexpr int cells_taken = 16;

/// Four needs of a job; it has as many of these as it takes. Spare places need nothing of a spare row.
struct Quad {
  std::array<std::uint32_t, 4> rows{};
  std::array<std::uint32_t, 4> units{};  // in each of the four bytes
};

/// Each need's row, at the first cell.
using QuadRows = std::array<std::uint8_t*, 4>;
using Bytes = std::uint8_t __attribute__((vector_size(cells_taken)));

inline Bytes load_bytes(const std::uint8_t* from) {
  Bytes bytes;
  std::memcpy(&bytes, from, sizeof bytes);
  return bytes;
}

inline Bytes spread(std::uint32_t units) {
  using Words = std::uint32_t __attribute__((vector_size(cells_taken)));
  return std::bit_cast<Bytes>(Words{units, units, units, units});
}

/// Takes the needs out of `count` cells, which is at most cells_taken.
inline void take_cells(const QuadRows& rows, const Quad& quad, std::int32_t first, int count) {
  static constexpr std::array<std::uint8_t, 2 * cells_taken> ones_then_zeros{255, 255, 255, 255, 255, 255, 255, 255,
                                                                             255, 255, 255, 255, 255, 255, 255, 255};
  const Bytes mask = load_bytes(&ones_then_zeros[cells_taken - count]);
#pragma GCC unroll 4
  for (std::size_t need = 0; need < rows.size(); ++need) {
    const Bytes left = load_bytes(rows[need] + first) - (mask & spread(quad.units[need]));
    std::memcpy(rows[need] + first, &left, sizeof left);
  }
}

/// For any processor.
struct PortableScan {
  /// A bit for each of the cells from `first` that has room for all four needs.
  static std::uint32_t room(const QuadRows& rows, const Quad& quad, std::int32_t first) {
    std::uint32_t bits = 0;
    for (int half = 0; half < cells_seen; half += cells_taken) {
      Bytes fits{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
#pragma GCC unroll 4
      for (std::size_t need = 0; need < rows.size(); ++need) {
        fits &= std::bit_cast<Bytes>(load_bytes(rows[need] + first + half) >= spread(quad.units[need]));
      }
      // The multiplication adds a word's bytes up into its highest.
      const auto words = std::bit_cast<std::array<std::uint64_t, 2>>(fits);
      const auto sum = [](std::uint64_t word) { return static_cast<std::uint32_t>(word * 0x0101010101010101U >> 56U); };
      bits |= (sum(words[0]) | sum(words[1]) << 8U) << half;
    }
    return bits;
  }
};

#if defined(__x86_64__)
struct Avx2Scan {
  __attribute__((target("avx2"))) static std::uint32_t room(const QuadRows& rows, const Quad& quad,
                                                            std::int32_t first) {
    __m256i lacking = _mm256_setzero_si256();
#pragma GCC unroll 4
    for (std::size_t need = 0; need < rows.size(); ++need) {
      const __m256i free = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(rows[need] + first));
      lacking |= _mm256_subs_epu8(_mm256_set1_epi32(static_cast<int>(quad.units[need])), free);
    }
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(lacking, _mm256_setzero_si256())));
  }
};
#endif

}  // namespace ifcplan::levelling
