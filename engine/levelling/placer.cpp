#include "engine/levelling/placer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace ifcplan::levelling {
namespace {

/// A job of usual length is this many steps of a sketch. To move a job further than that makes it no more different.
constexpr std::uint8_t steps_of_a_job = 6;

}  // namespace

std::int32_t Placer::last_end() const {
  std::int32_t last = 1;
  for (std::size_t first = 0; first < ends_.size(); first += vector_block) {
    const std::int32_t* const ends = &ends_[first];
    for (std::size_t at = 0; at < vector_block; ++at) last = ends[at] > last ? ends[at] : last;
  }
  return last;
}

void Placer::push_ends_along_links(Direction direction, const Order& order) {
  std::int32_t* const ends = ends_.data();
  for (const Job job : order) {
    std::int32_t end = ends[job];
    for (const Job other : problem_->before(job, direction)) end = std::max(end, ends[other]);
    ends[job] = end;
  }
}

// A radix sort. In a tie the job that was placed last comes first, so that it stays ahead of those that it depends on.
void Placer::turn(Direction direction, const Order& order, Order& next) {
  const std::int32_t* const ends = ends_.data();
  if (!ends_follow_links_) push_ends_along_links(direction, order);
  const std::int32_t last = last_end();
  const auto bits = static_cast<unsigned>(std::bit_width(static_cast<Index>(last)));
  const unsigned widest = std::max(9U, static_cast<unsigned>(std::bit_width(order.size())));
  const unsigned digits = (bits + widest - 1) / widest;
  const unsigned width = (bits + digits - 1) / digits;
  const Index mask = (1U << width) - 1;

  next.resize(order.size());
  for (unsigned shift = 0; shift < bits; shift += width) {
    if (shift > 0) sorted_.assign(next.rbegin(), next.rend());
    const auto digit = [=](Job job) { return (static_cast<Index>(last - ends[job]) >> shift) & mask; };
    counts_.assign(std::min(mask, static_cast<Index>(last) >> shift) + 1, 0);
    Index* const counts = counts_.data();
    for (Job job = 0; job < order.size(); ++job) ++counts[digit(job)];
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    Job* const out = next.data();
    for (const Job job : shift > 0 ? sorted_ : order) out[--counts[digit(job)]] = job;
  }
}

void Placer::sketch(std::vector<std::uint8_t>& bytes) const {
  const auto scale = static_cast<float>(steps_of_a_job / std::max(usual_length_, double{steps_of_a_job}));
  bytes.resize(padded(problem_->size()));
  for (std::size_t first = 0; first < bytes.size(); first += vector_block) {
    const std::int32_t* const ends = &ends_[first];
    std::array<std::uint8_t, vector_block> steps{};
    for (std::size_t at = 0; at < vector_block; ++at) {
      // The bytes wrap round anyway, and a float holds 24 bits.
      steps[at] = static_cast<std::uint8_t>(static_cast<std::int32_t>(static_cast<float>(ends[at] & 0xFFFFFF) * scale));
    }
    std::ranges::copy(steps, &bytes[first]);
  }
  std::fill(bytes.begin() + problem_->size(), bytes.end(), 0);
}

std::int64_t distance(std::span<const std::uint8_t> left, std::span<const std::uint8_t> right) {
  std::int64_t total = 0;
  for (std::size_t first = 0; first < left.size(); first += vector_block) {
    std::uint8_t sum = 0;
    for (std::size_t at = 0; at < vector_block; ++at) {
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
