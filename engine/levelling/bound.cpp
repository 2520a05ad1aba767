#include "engine/levelling/bound.hpp"

#include <algorithm>
#include <cmath>

namespace ifcplan::levelling {
namespace {

constexpr Units finest_split = 4;

/// The share of a resource that a claim is charged. With `parts`, it is rounded so that the shares of claims which fit
/// together still add up to at most 1 (Fekete and Schepers): with one part, a claim of over half takes the whole.
double share_of(Units units, Units capacity, Units parts) {
  if (parts == 0 || (parts + 1) * units % capacity == 0) {
    return static_cast<double>(units) / static_cast<double>(capacity);
  }
  const Units whole_parts = (parts + 1) * units / capacity;
  return static_cast<double>(whole_parts) / static_cast<double>(parts);
}

/// All claims from some head on must pass through the resource, and the last of them still has its tail.
Tick bound_from_heads(std::vector<Claim>& claims, Units capacity) {
  std::ranges::sort(claims, std::greater{}, &Claim::head);
  Tick best = -never;
  for (Units parts = 0; parts <= finest_split; ++parts) {
    double work = 0;
    Tick tail = never;
    for (const Claim& claim : claims) {
      const double share = share_of(claim.units, capacity, parts);
      if (share == 0) continue;
      work += share * static_cast<double>(claim.length);
      tail = std::min(tail, claim.tail);
      best = std::max(best, claim.head + static_cast<Tick>(std::ceil(work * (1 - 1e-10))) + tail);
    }
  }
  return best;
}

}  // namespace

Tick resource_bound(std::vector<Claim> claims, Units capacity) {
  const Tick forward = bound_from_heads(claims, capacity);
  for (Claim& claim : claims) std::swap(claim.head, claim.tail);
  return std::max(forward, bound_from_heads(claims, capacity));
}

}  // namespace ifcplan::levelling
