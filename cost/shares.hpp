#pragma once

#include <span>
#include <vector>

#include "model/decimal.hpp"

namespace ifcplan::cost {

Decimal sum_of(std::span<const Decimal> amounts);

/// Rounds `exact` to cents that add up to `total`, by largest remainder; of equals the earlier gets the cent.
/// `total` is in cents, and within a cent of their sum.
std::vector<Decimal> share_out(const Decimal& total, std::span<const Decimal> exact);

}  // namespace ifcplan::cost
