#include "analysis/risk/distribution.hpp"

#include <algorithm>

namespace ifcplan::risk {
namespace {

constexpr int curve_steps = 1000;

/// PERT is the beta distribution whose mean is (least + 4 x likeliest + most) / 6.
std::vector<double> pert_curve(double peak) {
  std::vector<double> curve{0};
  for (int step = 0; step < curve_steps; ++step) {
    const double middle = (step + 0.5) / curve_steps;
    curve.push_back(curve.back() + std::pow(middle, 4 * peak) * std::pow(1 - middle, 4 * (1 - peak)));
  }
  const double total = curve.back();
  for (double& share : curve) share /= total;
  return curve;
}

}  // namespace

Distribution::Distribution(Shape shape, const Range<double>& range, PertCurves& curves)
    : shape_(shape),
      least_(range[0]),
      width_(range[2] - range[0]),
      peak_(width_ > 0 ? (range[1] - range[0]) / width_ : 0) {
  if (shape != Shape::pert || !varies()) return;
  const auto step = static_cast<int>(std::lround(peak_ * curve_steps));
  if (!curves.contains(step)) curves[step] = pert_curve(static_cast<double>(step) / curve_steps);
  curve_ = &curves[step];
}

double Distribution::place_on_curve(double share) const {
  const auto above = std::upper_bound(curve_->begin() + 1, curve_->end() - 1, share);
  const double within = (share - above[-1]) / std::max(*above - above[-1], 1e-300);
  return (static_cast<double>(above - curve_->begin() - 1) + within) / curve_steps;
}

}  // namespace ifcplan::risk
