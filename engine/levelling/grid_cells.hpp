#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

// Looks at many cells of a few rows at once. A cell is an `Amount` of one byte, or of two where pools are large or
// finely divided, and holds the portions that are free. There is one version for any processor and one for AVX2.
namespace ifcplan::levelling {

inline constexpr int cells_seen = 32;
inline constexpr int cells_taken = 16;

/// Up to four needs of a job; it has as many of these as it takes. Spare places need nothing of a spare row.
struct Quad {
  std::array<std::uint32_t, 4> rows{};   // where each begins on the board
  std::array<std::uint32_t, 4> units{};  // repeated, to fill the word
};

/// cells_taken amounts, of which the first `count` have all bits set and the others none.
template <class Amount>
const Amount* mask_of_first(int count) {
  constexpr auto all = static_cast<Amount>(~0U);
  static constexpr std::array<Amount, 2 * cells_taken> ones_then_zeros{all, all, all, all, all, all, all, all,
                                                                       all, all, all, all, all, all, all, all};
  return ones_then_zeros.data() + cells_taken - count;
}

/// The first `Rows` needs of a quad, ready for use on a board.
template <class Amount, std::size_t Rows>
class PortableNeeds {
 public:
  PortableNeeds(Amount* board, const Quad& quad) : board_(board), quad_(quad) {}

  /// Calls `work`, in a function of its own.
  template <class Work>
  static auto run(Work work) {
    return work();
  }

  /// A bit for each of cells_seen cells from `first` that has room for all the needs.
  [[nodiscard]] std::uint32_t room(std::ptrdiff_t first) const {
    static constexpr std::array<Amount, 16> own_bits{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    // The multiplication adds a word's cells up into its highest.
    const auto sum = [](std::uint64_t word) {
      constexpr std::uint64_t ones = ~std::uint64_t{0} / static_cast<Amount>(~0U);
      return static_cast<std::uint32_t>(word * ones >> (64 - 8 * sizeof(Amount)));
    };
    std::uint32_t bits = 0;
    for (int at = 0; at < cells_seen; at += width) {
      Vector fits = load(own_bits.data());
#pragma GCC unroll 4
      for (std::size_t need = 0; need < Rows; ++need) {
        fits &= std::bit_cast<Vector>(load(board_ + quad_.rows[need] + first + at) >= units(need));
      }
      const auto words = std::bit_cast<std::array<std::uint64_t, 2>>(fits);
      bits |= (sum(words[0]) | sum(words[1]) << (sizeof(Amount) == 1 ? 8U : 0U)) << at;
    }
    return bits;
  }

  /// Takes the needs out of `count` cells, which is at most cells_taken, and there only where `mask` is set, if there
  /// is one. A cell that has too little is left with nothing.
  void take(std::ptrdiff_t first, int count, const Amount* mask = nullptr) const {
#pragma GCC unroll 2
    for (int at = 0; at < cells_taken; at += width) {
      Vector taken = load(mask_of_first<Amount>(count) + at);
      if (mask != nullptr) taken &= load(mask + first + at);
#pragma GCC unroll 4
      for (std::size_t need = 0; need < Rows; ++need) {
        Amount* const cells = board_ + quad_.rows[need] + first + at;
        const Vector free = load(cells);
        const Vector wanted = taken & units(need);
        const Vector left = (free > wanted ? free : wanted) - wanted;
        std::memcpy(cells, &left, sizeof left);
      }
    }
  }

 private:
  typedef Amount Vector __attribute__((vector_size(16)));  // g++ would ignore the attribute on an alias
  static constexpr int width = 16 / sizeof(Amount);

  static Vector load(const Amount* from) {
    Vector cells;
    std::memcpy(&cells, from, sizeof cells);
    return cells;
  }
  [[nodiscard]] Vector units(std::size_t need) const {
    const std::uint32_t word = quad_.units[need];
    using Words = std::uint32_t __attribute__((vector_size(16)));
    return std::bit_cast<Vector>(Words{word, word, word, word});
  }

  Amount* board_;
  Quad quad_;  // a copy, as for all the compiler knows a store to the board changes the original
};

#if defined(__x86_64__)
#define IFCPLAN_AVX2 __attribute__((target("avx2,bmi,bmi2")))

/// The same as PortableNeeds, and with the same results.
template <class Amount, std::size_t Rows>
class Avx2Needs {
 public:
  IFCPLAN_AVX2 Avx2Needs(Amount* board, const Quad& quad) {
#pragma GCC unroll 4
    for (std::size_t need = 0; need < Rows; ++need) {
      rows_[need] = board + quad.rows[need];
      units_[need] = _mm256_set1_epi32(static_cast<int>(quad.units[need]));
    }
  }

  /// All that `work` calls is compiled into this function, and so with these instructions.
  template <class Work>
  IFCPLAN_AVX2 __attribute__((noinline, flatten)) static auto run(Work work) {
    return work();
  }

  [[nodiscard]] IFCPLAN_AVX2 std::uint32_t room(std::ptrdiff_t first) const {
    const __m256i zero = _mm256_setzero_si256();
    __m256i lacking = zero;
    __m256i lacking_later = zero;
#pragma GCC unroll 4
    for (std::size_t need = 0; need < Rows; ++need) {
      const auto* const free = reinterpret_cast<const __m256i*>(rows_[need] + first);
      if constexpr (sizeof(Amount) == 1) {
        lacking |= _mm256_subs_epu8(units_[need], _mm256_loadu_si256(free));
      } else {
        lacking |= _mm256_subs_epu16(units_[need], _mm256_loadu_si256(free));
        lacking_later |= _mm256_subs_epu16(units_[need], _mm256_loadu_si256(free + 1));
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

  IFCPLAN_AVX2 void take(std::ptrdiff_t first, int count, const Amount* mask = nullptr) const {
    if constexpr (sizeof(Amount) == 1) {
      __m128i taken = _mm_loadu_si128(reinterpret_cast<const __m128i*>(mask_of_first<Amount>(count)));
      if (mask != nullptr) taken &= _mm_loadu_si128(reinterpret_cast<const __m128i*>(mask + first));
#pragma GCC unroll 4
      for (std::size_t need = 0; need < Rows; ++need) {
        auto* const cells = reinterpret_cast<__m128i*>(rows_[need] + first);
        _mm_storeu_si128(cells, _mm_subs_epu8(_mm_loadu_si128(cells), taken & _mm256_castsi256_si128(units_[need])));
      }
    } else {
      __m256i taken = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(mask_of_first<Amount>(count)));
      if (mask != nullptr) taken &= _mm256_loadu_si256(reinterpret_cast<const __m256i*>(mask + first));
#pragma GCC unroll 4
      for (std::size_t need = 0; need < Rows; ++need) {
        auto* const cells = reinterpret_cast<__m256i*>(rows_[need] + first);
        _mm256_storeu_si256(cells, _mm256_subs_epu16(_mm256_loadu_si256(cells), taken & units_[need]));
      }
    }
  }

 private:
  Amount* rows_[Rows];
  __m256i units_[Rows];  // std::array would drop the type's attributes
};

#undef IFCPLAN_AVX2
#endif

}  // namespace ifcplan::levelling
