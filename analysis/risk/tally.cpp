#include "analysis/risk/tally.hpp"

#include <algorithm>
#include <cmath>

namespace ifcplan::risk {

void Tally::add(const std::vector<Reading>& readings, double days, double cost) {
  ++count_;
  days_.add(days);
  cost_.add(cost);
  for (std::size_t source = 0; source < sources_.size(); ++source) {
    Sums& sums = sources_[source];
    const double value = readings[source].value;
    const auto is_low = one_if(readings[source].rank < 0.2F);
    const auto is_high = one_if(readings[source].rank > 0.8F);
    sums.own.add(value);
    sums.by_days += value * days;
    sums.by_cost += value * cost;
    sums.lows += is_low;
    sums.low_days += is_low * days;
    sums.highs += is_high;
    sums.high_days += is_high * days;
  }
}

void Tally::add(const Tally& other) {
  count_ += other.count_;
  days_.add(other.days_);
  cost_.add(other.cost_);
  for (std::size_t source = 0; source < sources_.size(); ++source) {
    sources_[source].own.add(other.sources_[source].own);
    for (const auto sum :
         {&Sums::by_days, &Sums::by_cost, &Sums::lows, &Sums::low_days, &Sums::highs, &Sums::high_days}) {
      sources_[source].*sum += other.sources_[source].*sum;
    }
  }
}

double Tally::deviation(const Moments& moments) const {
  const double variance = moments.squares / count_ - std::pow(moments.sum / count_, 2);
  return variance > 1e-9 * moments.squares / count_ ? std::sqrt(variance) : 0;  // the rest is rounding
}

double Tally::correlation(const Moments& a, const Moments& b, double products) const {
  const double scale = deviation(a) * deviation(b);
  return scale > 0 ? std::clamp((products / count_ - a.sum * b.sum / (count_ * count_)) / scale, -1.0, 1.0) : 0;
}

std::vector<RiskDriver> Tally::drivers(const Model& model) const {
  // Among many sources some correlate by chance. Past this bound, one such is left in a hundred simulations or fewer.
  const double noise = std::min(0.5, std::sqrt(2 * std::log(100 * static_cast<double>(sources_.size() + 1)) / count_));
  const double mean = days_.sum / count_;
  std::vector<RiskDriver> all;
  for (std::size_t index = 0; index < sources_.size(); ++index) {
    const Sums& sums = sources_[index];
    const Source& source = model.sources[index];
    RiskDriver driver{source.kind, source.name, source.task, correlation(sums.own, days_, sums.by_days),
                      correlation(sums.own, cost_, sums.by_cost)};
    if (std::abs(driver.correlation) < noise) driver.correlation = 0;
    if (driver.correlation == 0 && std::abs(driver.cost_correlation) < noise) continue;
    if (source.name.empty()) driver.name = model.network.project().tasks[source.task].label();
    // Weather has no rank. The outer fifths of a normal distribution lie 1.4 deviations out, on average.
    const double swing = 1.4 * driver.correlation * deviation(days_);
    const bool is_ranked = sums.lows > 0 && sums.highs > 0 && driver.correlation != 0;
    driver.low_days = is_ranked ? sums.low_days / sums.lows - mean : -swing;
    driver.high_days = is_ranked ? sums.high_days / sums.highs - mean : swing;
    all.push_back(std::move(driver));
  }
  std::ranges::stable_sort(all, std::greater{}, [](const RiskDriver& driver) {
    return std::pair(std::abs(driver.correlation), std::abs(driver.cost_correlation));
  });
  return all;
}

}  // namespace ifcplan::risk
