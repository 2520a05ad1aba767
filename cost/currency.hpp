#pragma once

#include <optional>
#include <span>
#include <string>

#include "model/bill.hpp"

namespace ifcplan::cost {

/// What one of `from` is in `to`, by the fewest conversions; a rate also serves backwards. Of a pair's dated rates it
/// takes the latest up to `date`, else the first after it; with no date the latest.
std::optional<Decimal> exchange_factor(std::span<const ExchangeRate> rates, const std::string& from,
                                       const std::string& to, std::optional<Date> date);

}  // namespace ifcplan::cost
