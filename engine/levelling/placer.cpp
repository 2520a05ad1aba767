#include "engine/levelling/placer.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace ifcplan::levelling {
namespace {

/// A job of usual length is this many steps of a sketch. To move a job further than that makes it no more different.
constexpr std::uint8_t steps_of_a_job = 6;
/// Sketches are padded to whole vector registers.
constexpr std::size_t block = 32;

}  // namespace

// A radix sort from the last job placed to the first, so that a job stays ahead of those that it depends on in a tie.
void Placer::turn(Direction direction, const Order& order, Order& next) {
  std::int32_t* const ends = ends_.data();
  if (!ends_follow_links_) {
    for (const Job job : order) {
      for (const Job other : problem_->before(job, direction)) ends[job] = std::max(ends[job], ends[other]);
    }
  }
  std::int32_t last = 1;
  for (const std::int32_t end : ends_) last = std::max(last, end);
  const auto bits = static_cast<unsigned>(std::bit_width(static_cast<Index>(last)));
  const unsigned widest = std::max(9U, static_cast<unsigned>(std::bit_width(order.size())));
  const unsigned digits = (bits + widest - 1) / widest;
  const unsigned width = (bits + digits - 1) / digits;
  const Index mask = (1U << width) - 1;

  sorted_.assign(order.rbegin(), order.rend());
  for (unsigned shift = 0; shift < bits; shift += width) {
    if (shift > 0) std::swap(sorted_, next);
    next.resize(order.size());
    const auto digit = [=](Job job) { return (static_cast<Index>(last - ends[job]) >> shift) & mask; };
    counts_.assign(std::min(mask, static_cast<Index>(last) >> shift) + 2, 0);
    for (const Job job : sorted_) ++counts_[digit(job) + 1];
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    for (const Job job : sorted_) next[counts_[digit(job)]++] = job;
  }
}

void Placer::sketch(std::vector<std::uint8_t>& bytes) const {
  const std::size_t jobs = problem_->size();
  const auto scale = static_cast<float>(steps_of_a_job / std::max(usual_length_, double{steps_of_a_job}));
  bytes.resize((jobs + block - 1) / block * block);
  const std::int32_t* const ends = ends_.data();
  std::uint8_t* const out = bytes.data();
  for (std::size_t job = 0; job < jobs; ++job) {
    out[job] = static_cast<std::uint8_t>(static_cast<std::int64_t>(static_cast<float>(ends[job]) * scale));
  }
}

std::int64_t distance(std::span<const std::uint8_t> left, std::span<const std::uint8_t> right) {
  std::int64_t total = 0;
  for (std::size_t first = 0; first < left.size(); first += block) {
    std::uint8_t sum = 0;
    for (std::size_t at = 0; at < block; ++at) {
      // The bytes wrap round, so the nearer way round is the difference.
      const auto ahead = static_cast<std::uint8_t>(left[first + at] - right[first + at]);
      const auto behind = static_cast<std::uint8_t>(right[first + at] - left[first + at]);
      const std::uint8_t nearer = ahead < behind ? ahead : behind;
      sum = static_cast<std::uint8_t>(sum + (nearer < steps_of_a_job ? nearer : steps_of_a_job));
    }
    total += sum;
  }
  return total;
}

}  // namespace ifcplan::levelling
