#include "ttspin/evaluate/expansion.hpp"

namespace ttspin::detail {
namespace {

/// Poles such as 1 / v^4 use up this many orders.
constexpr int orders_lost = 8;

}  // namespace

Expansion::Expansion(const Kinematics<LogSeries>& kinematics)
    : kinematics_(kinematics), nlo_(closed_coefficients(kinematics)) {}

Expansion Expansion::at_threshold(int order) {
  return Expansion(Kinematics<LogSeries>::from_velocity(LogSeries::variable(order + orders_lost)));
}

Expansion Expansion::at_high_energy(int order) {
  return Expansion(Kinematics<LogSeries>::from_energy(2, LogSeries::variable(order + orders_lost)));
}

}  // namespace ttspin::detail
