#pragma once

#include <array>
#include <cmath>
#include <map>
#include <vector>

#include "analysis/risk/risks.hpp"

namespace ifcplan::risk {

/// A look-up, because the compiler would otherwise branch, and a branch on a random number cannot be predicted.
inline double one_if(bool holds) {
  static constexpr std::array<double, 2> values{0, 1};
  return values[holds ? 1 : 0];
}

/// The cumulative curves of PERT shapes, which have no closed inverse, by where their peak lies.
using PertCurves = std::map<int, std::vector<double>>;

class Distribution {
 public:
  /// `curves` must outlive it.
  Distribution(Shape shape, const Range<double>& range, PertCurves& curves);

  [[nodiscard]] bool varies() const { return width_ > 0; }
  /// Where from least (0) to most (1) the given share of draws lies below.
  [[nodiscard]] double place_of(double share) const {
    if (shape_ == Shape::uniform || !varies()) return share;
    if (shape_ == Shape::pert) return place_on_curve(share);
    const auto side = one_if(share >= peak_);
    return std::abs(side - std::sqrt((side - share) * (side - peak_)));
  }
  [[nodiscard]] double value_at(double place) const { return least_ + width_ * place; }

 private:
  [[nodiscard]] double place_on_curve(double share) const;

  Shape shape_;
  double least_, width_, peak_;
  const std::vector<double>* curve_ = nullptr;
};

}  // namespace ifcplan::risk
