#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <vector>

namespace ifcplan {

/// `wanted`, or for 0 the number of cores; from 1 to 64.
unsigned thread_count(unsigned wanted);

/// Calls `work(i)` for each i below `count`, on `threads` threads or else on up to eight cores. If calls throw, the
/// exception of the lowest i is rethrown. Within such work, the default is the one thread that calls.
void for_each_in_parallel(std::size_t count, const std::function<void(std::size_t)>& work, unsigned threads = 0);

/// Small items are handed to threads in batches of this many, so a small file starts no thread.
inline constexpr std::size_t batch_size = 4096;
inline std::size_t batch_count(std::size_t count) { return (count + batch_size - 1) / batch_size; }

/// Calls `work(i, batch)` for each i below `count`; one thread does a whole batch, in order.
template <class Work>
void for_each_in_batches(std::size_t count, const Work& work) {
  for_each_in_parallel(batch_count(count), [&](std::size_t batch) {
    for (std::size_t i = batch * batch_size; i < std::min(count, (batch + 1) * batch_size); ++i) work(i, batch);
  });
}

inline constexpr std::size_t shortest_shared_sweep = 8 * batch_size;

/// For for_each_in_parallel, where the work of all calls together is light work on this many items.
inline unsigned threads_for(std::size_t items) { return items < shortest_shared_sweep ? 1 : 0; }

/// Calls `work(i)` for each i below `count`, for work so light that only a long list repays starting threads.
template <class Work>
void sweep_in_parallel(std::uint32_t count, const Work& work) {
  if (count < shortest_shared_sweep) {
    for (std::uint32_t i = 0; i < count; ++i) work(i);
  } else {
    for_each_in_batches(count, [&](std::size_t i, std::size_t) { work(static_cast<std::uint32_t>(i)); });
  }
}

/// What the calls `work(i, items)` append, in the order of i.
template <class Item, class Work>
std::vector<Item> gather_in_parallel(std::size_t count, const Work& work) {
  struct alignas(64) Part {
    std::vector<Item> items;
  };
  std::vector<Part> parts(batch_count(count));
  for_each_in_batches(count, [&](std::size_t i, std::size_t batch) { work(i, parts[batch].items); });
  std::size_t total = 0;
  for (const Part& part : parts) total += part.items.size();
  std::vector<Item> items;
  items.reserve(total);
  for (Part& part : parts) std::ranges::move(part.items, std::back_inserter(items));
  return items;
}

}  // namespace ifcplan
