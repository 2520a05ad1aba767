#include "cost/shares.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace ifcplan::cost {

Decimal sum_of(std::span<const Decimal> amounts) {
  Decimal sum;
  for (const Decimal& amount : amounts) sum += amount;
  return sum;
}

std::vector<Decimal> share_out(const Decimal& total, std::span<const Decimal> exact) {
  std::vector<Decimal> shares;
  shares.reserve(exact.size());
  for (const Decimal& amount : exact) shares.push_back(amount.rounded());
  const std::int64_t cents = ((total - sum_of(shares)) * Decimal(100)).to_integer();
  if (cents == 0 || shares.empty()) return shares;

  // Remainders are compared to 16 places, so that the last digits of a quotient break no tie.
  const std::int64_t sign = cents > 0 ? 1 : -1;
  const Decimal scale = Decimal::scaled(-sign, -16);
  std::vector<std::pair<std::int64_t, std::int64_t>> claims;
  claims.reserve(shares.size());
  for (std::size_t place = 0; place < shares.size(); ++place) {
    claims.emplace_back(((exact[place] - shares[place]) * scale).rounded(0).to_integer(),
                        sign * static_cast<std::int64_t>(place));
  }
  std::ranges::sort(claims);
  const Decimal cent = Decimal::scaled(sign, 2);
  for (std::size_t given = 0; std::cmp_less(given, std::abs(cents)); ++given) {
    shares[std::abs(claims[given % claims.size()].second)] += cent;
  }
  return shares;
}

}  // namespace ifcplan::cost
