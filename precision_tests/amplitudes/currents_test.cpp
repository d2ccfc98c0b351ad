#include <Eigen/Eigenvalues>

#include "support/support.hpp"
// By its first path, which must keep working.
#include "ttspin/verify/amplitudes.hpp"

namespace ttspin::test {
namespace {

struct Event {
  Kinematics<double> k;
  double y, z, cos_theta, chi;
};

Event random_event(Random& random) {
  const double v = random.uniform(0.2, 0.98);
  const double eta = v * random.uniform(-0.95, 0.95);
  const double x = random.uniform(0.05, 0.95) * (v * v - eta * eta) / (1 - eta * eta);
  return {Kinematics<double>::from_velocity(v), x * (1 + eta) / 2, x * (1 - eta) / 2,
          random.uniform(-1, 1), random.uniform(0, 6.28)};
}

/// Near the Z pole every g_ij is sizeable.
Couplings<double> couplings() {
  return electroweak_couplings(Setup<double>{.sqrt_s = 93, .pol_e = 0.3, .pol_p = -0.5});
}

SpinMatrix<double> matrix_of(const Event& e) {
  return three_body_matrix(e.k, couplings(), e.y, e.z, e.cos_theta, e.chi);
}

SpinMatrix<double> unit_rate(const SpinMatrix<double>& rho) {
  return detail::normalised<double>(rho, nullptr);
}

}  // namespace

TEST_CASE("real emission is gauge invariant, Hermitian and positive") {
  Random random(10);
  for (int i = 0; i < 100; ++i) {
    const Event e = random_event(random);
    const auto momenta = three_body_momenta(e.k, e.y, e.z, e.chi);
    for (const Complex<double>& current : emission_currents(momenta, momenta.gluon))
      CHECK(std::sqrt(norm(current)) < 1e-10);

    DensityMatrix<double> rho{};
    for (const auto& polarisation : momenta.polarisations) {
      detail::add_square(rho, emission_currents(momenta, polarisation), couplings(), e.cos_theta,
                         4.0);
    }
    Eigen::Matrix4cd direct;
    Eigen::Matrix4cd from_entries;
    const DensityMatrix<double> rebuilt = density_matrix(matrix_of(e));
    for (int n = 0; n < 16; ++n) {
      direct(n / 4, n % 4) = {rho[n / 4][n % 4].re, rho[n / 4][n % 4].im};
      from_entries(n / 4, n % 4) = {rebuilt[n / 4][n % 4].re, rebuilt[n / 4][n % 4].im};
    }
    CHECK((direct - direct.adjoint()).norm() < 1e-14 * direct.norm());
    CHECK((direct - from_entries).norm() < 1e-14 * direct.norm());
    CHECK(Eigen::SelfAdjointEigenSolver<Eigen::Matrix4cd>(from_entries).eigenvalues()(0) >
          -1e-14 * direct.norm());
  }
}

TEST_CASE("CP swaps the quarks and reverses their momenta") {
  Random random(11);
  for (int i = 0; i < 100; ++i) {
    const Event e = random_event(random);
    const auto p = three_body_momenta(e.k, e.y, e.z, e.chi);
    const Eigen::Vector3d beam(-std::sqrt(1 - e.cos_theta * e.cos_theta), 0, e.cos_theta);
    const Eigen::Vector3d l =
        -Eigen::Vector3d(p.antiquark.x, p.antiquark.y, p.antiquark.z).normalized();
    const Eigen::Vector3d n = beam.cross(l).normalized();
    const Eigen::Vector3d t = n.cross(l);
    const SpinMatrix<double> mirrored =
        matrix_of({e.k, e.z, e.y, beam.dot(l), std::atan2(-n.z(), -t.z())});
    const SpinMatrix<double> original = rotated(
        matrix_of(e),
        Axes<double>{{{t.x(), t.y(), t.z()}, {n.x(), n.y(), n.z()}, {l.x(), l.y(), l.z()}}});
    for (std::size_t entry = 0; entry < spin_entry_count; ++entry) {
      CHECK(distance(mirrored[entry], original(entry % 4, entry / 4), original[0]) < 1e-9);
    }
  }
}

TEST_CASE("a soft gluon leaves the Born matrix times the eikonal factor") {
  Random random(12);
  for (int i = 0; i < 20; ++i) {
    Event e = random_event(random);
    e.y *= 1e-8;
    e.z *= 1e-8;
    const double xi = e.k.xi();
    const double eikonal = 2 * (2 - xi) / (e.y * e.z) - xi / square(e.y) - xi / square(e.z);
    const SpinMatrix<double> born = detail::contract(
        couplings(), born_coefficients(e.k))(Angles<double>::at(e.cos_theta).weights());
    CHECK(relative(matrix_of(e)[0], eikonal * born[0]) < 1e-6);
    CHECK(largest_difference(unit_rate(matrix_of(e)), unit_rate(born)) < 1e-6);
    CHECK(largest_difference(unit_rate(two_body_matrix(e.k, couplings(), e.cos_theta)),
                             unit_rate(born)) < 1e-13);
  }
}

TEST_CASE("five steps in the azimuth give the average that the integration uses") {
  Random random(13);
  Event e = random_event(random);
  detail::HadronTensor<double> tensor;
  const auto momenta = three_body_momenta(e.k, e.y, e.z, 0.0);
  for (const auto& polarisation : momenta.polarisations) {
    tensor.add(4, emission_currents(momenta, polarisation),
               emission_currents(momenta, polarisation));
  }
  const auto averaged = detail::contract(
      couplings(), decompose(tensor).coefficients)(Angles<double>::at(e.cos_theta).weights());
  SpinMatrix<double> stepped{};
  for (int step = 0; step < 5; ++step) {
    e.chi = 2 * std::numbers::pi * step / 5;
    for (std::size_t entry = 0; entry < spin_entry_count; ++entry)
      stepped[entry] += matrix_of(e)[entry] / 5;
  }
  CHECK(largest_difference(stepped, averaged) < 1e-13 * stepped[0]);
  CHECK(contains(refusal([&] { three_body_momenta(e.k, e.y, 0.99, 0.0); }), "Dalitz"));
}

}  // namespace ttspin::test
