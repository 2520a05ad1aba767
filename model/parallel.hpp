#pragma once

#include <cstddef>
#include <functional>

namespace ifcplan {

/// Calls `work(i)` for each i below `count`, on `threads` threads or else on all cores. If calls throw, the exception
/// of the lowest i is rethrown.
void for_each_in_parallel(std::size_t count, const std::function<void(std::size_t)>& work, unsigned threads = 0);

}  // namespace ifcplan
