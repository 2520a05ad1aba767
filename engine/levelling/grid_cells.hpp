#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

// Looks at many cells of a few rows at once. A cell is an `Amount` of one byte, or of two where pools are large or
// finely divided, and holds the portions that are free.
namespace ifcplan::levelling {

inline constexpr int cells_seen = 32;
inline constexpr int cells_taken = 16;

/// Four needs of a job; it has as many of these as it takes. Spare places need nothing of a spare row.
struct Quad {
  std::array<std::uint32_t, 4> rows{};   // where each begins on the board
  std::array<std::uint32_t, 4> units{};  // repeated, to fill the word
};

template <class Amount>
struct Vectors {
  // NOLINTNEXTLINE(modernize-use-using): g++ ignores the attribute on an alias that depends on a template
  typedef Amount Vector __attribute__((vector_size(16)));
  static constexpr int width = 16 / sizeof(Amount);
  static constexpr Amount all = static_cast<Amount>(~0U);

  static Vector load(const Amount* from) {
    Vector cells;
    std::memcpy(&cells, from, sizeof cells);
    return cells;
  }

  static Vector spread(std::uint32_t units) {
    using Words = std::uint32_t __attribute__((vector_size(16)));
    return std::bit_cast<Vector>(Words{units, units, units, units});
  }

  /// Takes the needs out of `count` cells, which is at most cells_taken, and there only where `mask` is set, if there
  /// is one. A cell that has too little is left with nothing.
  static void take(Amount* board, const Quad& quad, std::int32_t first, int count, const Amount* mask = nullptr) {
    static constexpr std::array<Amount, 2 * cells_taken> ones_then_zeros{all, all, all, all, all, all, all, all,
                                                                         all, all, all, all, all, all, all, all};
    const Quad needs = quad;  // a copy, as for all the compiler knows a store to the board changes it
#pragma GCC unroll 2
    for (int at = 0; at < cells_taken; at += width) {
      Vector taken = load(&ones_then_zeros[cells_taken - count + at]);
      if (mask != nullptr) taken &= load(mask + first + at);
#pragma GCC unroll 4
      for (std::size_t need = 0; need < needs.rows.size(); ++need) {
        Amount* const cells = board + needs.rows[need] + first + at;
        const Vector free = load(cells);
        const Vector units = taken & spread(needs.units[need]);
        const Vector left = (free > units ? free : units) - units;
        std::memcpy(cells, &left, sizeof left);
      }
    }
  }
};

/// For any processor.
struct PortableScan {
  /// A bit for each of the cells from `first` that has room for all four needs.
  template <class Amount>
  static std::uint32_t room(const Amount* board, const Quad& quad, std::int32_t first) {
    using Cells = Vectors<Amount>;
    using Vector = typename Cells::Vector;
    static constexpr std::array<Amount, 16> own_bits{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    // The multiplication adds a word's cells up into its highest.
    const auto sum = [](std::uint64_t word) {
      return static_cast<std::uint32_t>(word * (~std::uint64_t{0} / Cells::all) >> (64 - 8 * sizeof(Amount)));
    };
    std::uint32_t bits = 0;
    for (int at = 0; at < cells_seen; at += Cells::width) {
      Vector fits = Cells::load(own_bits.data());
#pragma GCC unroll 4
      for (std::size_t need = 0; need < quad.rows.size(); ++need) {
        fits &=
            std::bit_cast<Vector>(Cells::load(board + quad.rows[need] + first + at) >= Cells::spread(quad.units[need]));
      }
      const auto words = std::bit_cast<std::array<std::uint64_t, 2>>(fits);
      bits |= (sum(words[0]) | sum(words[1]) << (sizeof(Amount) == 1 ? 8U : 0U)) << at;
    }
    return bits;
  }
};

#if defined(__x86_64__)
struct Avx2Scan {
  template <class Amount>
  __attribute__((target("avx2"))) static std::uint32_t room(const Amount* board, const Quad& quad, std::int32_t first) {
    const __m256i zero = _mm256_setzero_si256();
    __m256i lacking = zero;
    __m256i lacking_later = zero;
#pragma GCC unroll 4
    for (std::size_t need = 0; need < quad.rows.size(); ++need) {
      const auto* const free = reinterpret_cast<const __m256i*>(board + quad.rows[need] + first);
      const __m256i units = _mm256_set1_epi32(static_cast<int>(quad.units[need]));
      if constexpr (sizeof(Amount) == 1) {
        lacking |= _mm256_subs_epu8(units, _mm256_loadu_si256(free));
      } else {
        lacking |= _mm256_subs_epu16(units, _mm256_loadu_si256(free));
        lacking_later |= _mm256_subs_epu16(units, _mm256_loadu_si256(free + 1));
      }
    }
    if constexpr (sizeof(Amount) == 1) {
      return static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(lacking, zero)));
    } else {
      // Packing works on halves of a register, so the quarters come out in the order 0, 2, 1, 3.
      const __m256i fits =
          _mm256_packs_epi16(_mm256_cmpeq_epi16(lacking, zero), _mm256_cmpeq_epi16(lacking_later, zero));
      return static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_permute4x64_epi64(fits, 0b11'01'10'00)));
    }
  }
};
#endif

}  // namespace ifcplan::levelling
