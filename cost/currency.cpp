#include "cost/currency.hpp"

#include <deque>
#include <map>
#include <tuple>

namespace ifcplan::cost {
namespace {

/// Higher is better. Between equals, a rate that is stated in the wanted direction wins.
auto rank(const ExchangeRate& rate, const std::string& from, std::optional<Date> date) {
  const Date day = rate.date.value_or(first_date);
  const bool in_force = !date || day <= *date;
  return std::tuple(in_force, in_force ? day.days : -day.days, rate.from == from);
}

}  // namespace

std::optional<Decimal> exchange_factor(std::span<const ExchangeRate> rates, const std::string& from,
                                       const std::string& to, std::optional<Date> date) {
  std::map<std::string, Decimal> factors{{from, Decimal(1)}};
  for (std::deque<std::string> waiting{from}; !waiting.empty(); waiting.pop_front()) {
    const std::string& here = waiting.front();
    if (here == to) return factors.at(here);
    std::map<std::string, const ExchangeRate*> best;
    for (const ExchangeRate& rate : rates) {
      if (rate.from != here && rate.to != here) continue;
      const ExchangeRate*& chosen = best[rate.from == here ? rate.to : rate.from];
      if (chosen == nullptr || rank(rate, here, date) > rank(*chosen, here, date)) chosen = &rate;
    }
    const Decimal factor = factors.at(here);
    for (const auto& [other, rate] : best) {
      if (factors.emplace(other, rate->from == here ? factor * rate->rate : factor / rate->rate).second) {
        waiting.push_back(other);
      }
    }
  }
  return std::nullopt;
}

}  // namespace ifcplan::cost
