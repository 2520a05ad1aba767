#pragma once

#include <cmath>
#include <map>
#include <vector>

#include "analysis/risk/risks.hpp"

namespace ifcplan::risk {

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
    return share < peak_ ? std::sqrt(share * peak_) : 1 - std::sqrt((1 - share) * (1 - peak_));
  }
  [[nodiscard]] double value_at(double place) const { return least_ + width_ * place; }

 private:
  [[nodiscard]] double place_on_curve(double share) const;

  Shape shape_;
  double least_, width_, peak_;
  const std::vector<double>* curve_ = nullptr;
};

}  // namespace ifcplan::risk
