#pragma once

#include <vector>

#include "analysis/risk/simulation.hpp"
#include "analysis/risk/trial.hpp"

namespace ifcplan::risk {

/// Sums over iterations, from which the drivers are ranked. Days and costs count from the plan's, to keep their digits.
class Tally {
 public:
  explicit Tally(std::size_t sources) : sources_(sources) {}

  void add(const std::vector<Reading>& readings, double days, double cost);
  void add(const Tally& other);
  [[nodiscard]] std::vector<RiskDriver> drivers(const Model& model) const;

 private:
  struct Moments {
    double sum = 0, squares = 0;
    void add(double value) { add({value, value * value}); }
    void add(const Moments& other) {
      sum += other.sum;
      squares += other.squares;
    }
  };
  struct Sums {
    Moments own;
    double by_days = 0, by_cost = 0;
    double lows = 0, low_days = 0, highs = 0, high_days = 0;
  };

  [[nodiscard]] double deviation(const Moments& moments) const;
  [[nodiscard]] double correlation(const Moments& a, const Moments& b, double products) const;

  double count_ = 0;
  Moments days_, cost_;
  std::vector<Sums> sources_;
};

}  // namespace ifcplan::risk
