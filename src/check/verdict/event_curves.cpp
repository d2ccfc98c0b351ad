#include "check/verdict/event_verdict.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <numbers>

#include "ttspin/physics/angles.hpp"

namespace ttspin::detail {
namespace {

constexpr int curve_steps = 60;

struct Node {
  double theta, weight, value;
};

/// By a parabola through the nearby nodes. The entries are smooth in theta, but not in its cosine.
double smoothed_at(double theta, const std::vector<Node>& nodes, double width) {
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d sums = Eigen::Vector3d::Zero();
  for (const Node& node : nodes) {
    const double x = (node.theta - theta) / width;
    const Eigen::Vector3d powers(1, x, x * x);
    const double weight = node.weight * std::exp(-x * x / 2);
    normal += weight * powers.lazyProduct(powers.transpose());
    sums += weight * node.value * powers;
  }
  // With fewer than three nodes this makes it a line or a constant.
  normal.diagonal().tail<2>().array() += 1e-6 * normal(0, 0);
  return normal.inverse().row(0).dot(sums);
}

EventCurve curve_of(const SpinTally& tally, long entry) {
  std::vector<Node> nodes;
  for (const Slice& slice : tally.slices) {
    const double weight = slice.weights[entry];
    // Weights of both signs can nearly cancel, and then the slice says nothing.
    const double theta = slice.angles[entry] / weight;
    const double own_theta = std::numbers::pi *
                             (static_cast<double>(&slice - tally.slices.data()) + 0.5) /
                             static_cast<double>(tally.slices.size());
    if (weight / tally.total.weights()[entry] > 0 && std::abs(theta - own_theta) < 0.1)
      nodes.push_back({theta, std::abs(weight), slice.predicted[entry] / weight});
  }
  EventCurve curve{tally.name_of(entry)};
  // Radiation scatters the events' predictions, which more events average out sooner.
  const double width = std::max(0.1, 1.2 * std::pow(tally.total.effective_count()[entry], -0.2));
  for (int i = 0; i <= curve_steps && !nodes.empty(); ++i) {
    const double theta = std::lerp(nodes.back().theta, nodes.front().theta, 1.0 * i / curve_steps);
    const double value = smoothed_at(theta, nodes, width);
    if (!std::isfinite(value)) continue;
    curve.cos_theta.push_back(std::cos(theta));
    curve.predicted.push_back(std::clamp(value, -1.0, 1.0));
  }
  return curve;
}

}  // namespace

std::vector<EventCurve> curves_of(const SpinTally& tally, const std::vector<long>& entries) {
  std::vector<EventCurve> curves = {{"distribution"}};
  const auto& [u, l, f] = tally.distribution;
  for (int i = 0; i <= curve_steps; ++i) {
    const AngularWeights<double> w =
        weights_at(curves[0].cos_theta.emplace_back(2.0 * i / curve_steps - 1));
    curves[0].predicted.push_back((u * w.u + l * w.l + f * w.f) / tally.weight.sum);
  }
  for (const long entry : entries) curves.push_back(curve_of(tally, entry));
  return curves;
}

}  // namespace ttspin::detail
