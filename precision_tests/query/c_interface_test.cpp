#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"
#include "ttspin/ttspin.h"

namespace ttspin::test {

TEST_CASE("the C interface gives the reference values") {
  const char* options = "pol_e=-80% pol_p=0.3 alpha_s=0.1";
  const double cosine = 0.5;
  const auto wide_cosine = static_cast<ttspin_quad>(cosine);
  const ttspin_quad wide_energy = 500;
  std::array<double, TTSPIN_OBSERVABLE_COUNT> narrow{};
  std::array<ttspin_quad, TTSPIN_OBSERVABLE_COUNT> wide{};
  std::array<std::array<char, 64>, TTSPIN_OBSERVABLE_COUNT> texts{};
  REQUIRE(ttspin_observables(500, &cosine, options, narrow.data()) == TTSPIN_OK);
  REQUIRE(ttspin_observables_quad(&wide_energy, &wide_cosine, options, wide.data()) == TTSPIN_OK);
  REQUIRE(ttspin_proven_observables((std::string("sqrt_s=500 cos_theta=0.5 ") + options).c_str(),
                                    40, reinterpret_cast<char*>(texts.data()), 64) == TTSPIN_OK);
  const auto rows = data_rows("observables.csv");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    CHECK(relative(narrow[i], from_decimal<double>(rows[i][1])) < 1e-14);
    CHECK(relative(quad(wide[i]), from_decimal<quad>(rows[i][1])) < 1e-32);
    CHECK(Decimal(texts[i].data()) == Decimal(rows[i][1]));
  }

  std::array<double, TTSPIN_COEFFICIENT_COUNT> born{};
  REQUIRE(ttspin_coefficients(TTSPIN_SQRT_S, 500, "mass=200 order=lo", born.data()) == TTSPIN_OK);
  CHECK(relative(born.at(ttspin_coefficient_index("00_44F")), 2.4) < 1e-15);
  CHECK(std::string(ttspin_coefficient_name(69)) == "ll_44F");
}

TEST_CASE("the C interface reports errors by status and message, and writes nothing") {
  std::array<double, TTSPIN_COEFFICIENT_COUNT> values{};
  std::array<char, 32> text{};
  CHECK(ttspin_coefficients(TTSPIN_V, 1.5, nullptr, values.data()) == TTSPIN_BAD_INPUT);
  CHECK(contains(ttspin_message(), "v = 1.5"));
  CHECK(ttspin_coefficients(7, 0.5, nullptr, values.data()) == TTSPIN_BAD_INPUT);
  CHECK(ttspin_coefficients(TTSPIN_V, 0.5, nullptr, nullptr) == TTSPIN_BAD_INPUT);
  CHECK(ttspin_observables(500, nullptr, "all=true", values.data()) == TTSPIN_BAD_INPUT);
  CHECK(ttspin_observables(500, nullptr, "mass", values.data()) == TTSPIN_BAD_INPUT);
  CHECK(values[0] == 0);
  CHECK(ttspin_proven("00_11U", "v=0.6", 40, text.data(), text.size()) == TTSPIN_NO_ROOM);
  CHECK(text[0] == 0);
  CHECK(ttspin_proven("00_11U", "v=0.45 order=lo", 3, text.data(), text.size()) == TTSPIN_UNPROVEN);
  CHECK(contains(ttspin_message(), "tie"));
  CHECK(ttspin_proven("P_eff", "sqrt_s=500 cos_theta=0 pol_e=0.5", 3, text.data(), text.size()) ==
        TTSPIN_OK);
  CHECK(std::string(text.data()) == "0.500");
  CHECK(ttspin_coefficient_index("none") == -1);
}

namespace {

using Handle = std::unique_ptr<ttspin_handle, decltype(&ttspin_close)>;

Handle opened(const char* options) {
  ttspin_handle* handle = nullptr;
  REQUIRE(ttspin_open(options, &handle) == TTSPIN_OK);
  return {handle, ttspin_close};
}

/// The batch must do what the single calls do, up to the first that fails.
void check_rows(std::size_t count, std::size_t width, std::size_t first_bad,
                const std::function<int(std::size_t, double*)>& single,
                const std::function<int(double*, std::size_t*)>& batch) {
  std::vector<double> expected(count * width, -7);
  std::vector<double> results = expected;
  std::size_t good = 0;
  while (good < count && single(good, &expected[good * width]) == TTSPIN_OK) ++good;
  REQUIRE(good == first_bad);
  const std::string cause = ttspin_message();
  std::size_t written = count + 1;
  CHECK(batch(results.data(), &written) == (good == count ? TTSPIN_OK : TTSPIN_BAD_INPUT));
  CHECK(written == good);
  CHECK((results == expected));
  if (good < count)
    CHECK(contains(ttspin_message(), "index " + std::to_string(good) + ": " + cause));
}

}  // namespace

TEST_CASE("C's batches of energies do what its single calls do, whatever the options") {
  Random random(66);
  constexpr std::size_t count = 300;
  std::vector<double> energies;
  std::vector<double> cosines;
  for (std::size_t i = 0; i < count; ++i) {
    energies.push_back(i > 0 && i < 200 && i % 50 < 30 ? energies.back()
                                                       : random.uniform(400, 3000));
    cosines.push_back(random.uniform(-1, 1));
  }
  for (const std::size_t bad : {count, count - 9}) {
    if (bad < count) energies[bad] = 300;
    for (const char* options : {"pol_e=-80%", "order=lo", "basis=krn", "method=closed mass=173"}) {
      INFO(options);
      const Handle handle = opened(options);
      for (const bool is_integrated : {false, true}) {
        check_rows(
            count, TTSPIN_OBSERVABLE_COUNT, bad,
            [&](std::size_t i, double* row) {
              return ttspin_observables_with(energies[i], is_integrated ? nullptr : &cosines[i],
                                             handle.get(), row);
            },
            [&](double* rows, std::size_t* written) {
              return ttspin_observables_batch(count, energies.data(),
                                              is_integrated ? nullptr : cosines.data(),
                                              handle.get(), rows, written);
            });
      }
    }
    for (const char* options : {"mass=173", "order=lo"}) {
      const Handle handle = opened(options);
      check_rows(
          count, TTSPIN_COEFFICIENT_COUNT, bad,
          [&](std::size_t i, double* row) {
            return ttspin_coefficients_with(TTSPIN_SQRT_S, energies[i], handle.get(), row);
          },
          [&](double* rows, std::size_t* written) {
            return ttspin_coefficients_batch(TTSPIN_SQRT_S, count, energies.data(), handle.get(),
                                             rows, written);
          });
    }
  }
  const Handle plain = opened(nullptr);
  const std::array near_threshold = {500.0, 600.0, 350.0, 700.0, 800.0};
  std::array<double, 5 * TTSPIN_OBSERVABLE_COUNT> rows{};
  CHECK(ttspin_observables_batch(5, near_threshold.data(), nullptr, plain.get(), rows.data(),
                                 nullptr) == TTSPIN_OK);
  CHECK(contains(ttspin_message(), "Coulomb"));
  CHECK(ttspin_observables_batch(0, nullptr, nullptr, plain.get(), nullptr, nullptr) == TTSPIN_OK);
  CHECK(ttspin_observables_batch(5, nullptr, nullptr, plain.get(), rows.data(), nullptr) ==
        TTSPIN_BAD_INPUT);
  CHECK(ttspin_observables_batch(5, near_threshold.data(), nullptr, nullptr, rows.data(),
                                 nullptr) == TTSPIN_BAD_INPUT);
}

TEST_CASE("C's batches of momenta do what its single calls do") {
  constexpr std::size_t count = 140;
  const Handle handle = opened("pol_e=0.8 mu=100 first_beam=positron");
  for (const int part : {TTSPIN_BORN, TTSPIN_FINITE, TTSPIN_POLE, TTSPIN_REAL}) {
    const int particles = part == TTSPIN_REAL ? 5 : 4;
    std::vector<double> momenta;
    for (std::size_t i = 0; i < count; ++i) {
      for (const auto& [e, x, y, z] : PointSample{.count = count, .particles = particles}[i])
        momenta.insert(momenta.end(), {e, x, y, z});
    }
    for (const std::size_t bad : {count, count - 5}) {
      if (bad < count) momenta[4 * particles * bad + 8] += 1;
      check_rows(
          count, TTSPIN_POINT_COUNT, bad,
          [&](std::size_t i, double* row) {
            return ttspin_point_with(part, particles, &momenta[4 * particles * i], handle.get(),
                                     row);
          },
          [&](double* rows, std::size_t* written) {
            return ttspin_point_batch(part, particles, count, momenta.data(), handle.get(), rows,
                                      written);
          });
    }
  }
}

TEST_CASE("all proven coefficients come through the C interface") {
  std::array<std::array<char, 64>, TTSPIN_COEFFICIENT_COUNT> texts{};
  REQUIRE(ttspin_proven_coefficients("v=0.6", 40, reinterpret_cast<char*>(texts.data()), 64) ==
          TTSPIN_OK);
  const WorkingPrecision scope(300);
  for (const auto& row : reference_coefficients_at("0.6")) {
    CHECK(Decimal(texts.at(coefficient_index(row[2])).data()) ==
          rounded_midpoint(Ball(Decimal(row[4])), 40));
  }
}

TEST_CASE("the C interface minds neither the caller's traps nor its rounding, and keeps both") {
  std::array<double, TTSPIN_OBSERVABLE_COUNT> usual{};
  std::array<double, TTSPIN_OBSERVABLE_COUNT> hosted{};
  const double nan = std::numeric_limits<double>::signaling_NaN();
  REQUIRE(ttspin_observables(500, nullptr, "", usual.data()) == TTSPIN_OK);
  std::fesetround(FE_UPWARD);
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  const int traps = fegetexcept();
  const std::array statuses = {
      ttspin_observables(nan, nullptr, "", hosted.data()),
      ttspin_observables(1e-200, nullptr, "mass=1e-201 alpha_s=0.1", hosted.data()),
      ttspin_observables(500, nullptr, "", hosted.data())};
  const bool is_kept = fegetexcept() == traps && std::fegetround() == FE_UPWARD;
  std::fesetenv(FE_DFL_ENV);
  CHECK(statuses == std::array<int, 3>{TTSPIN_BAD_INPUT, TTSPIN_BAD_INPUT, TTSPIN_OK});
  CHECK(is_kept);
  CHECK(hosted == usual);
}

TEST_CASE("a handle gives what its options give, and reads a card once") {
  const ScratchDirectory scratch;
  const std::string card = scratch.write("card.dat", content_of(data_path("param_card.dat")));
  const std::string options = "pol_e=-80% param_card=" + card;
  std::array<double, 70> expected{};
  REQUIRE(ttspin_observables(500, nullptr, options.c_str(), expected.data()) == TTSPIN_OK);
  ttspin_handle* handle = nullptr;
  REQUIRE(ttspin_open(options.c_str(), &handle) == TTSPIN_OK);
  std::filesystem::remove(card);
  std::array<double, 70> results{};
  CHECK(ttspin_observables_with(500, nullptr, handle, results.data()) == TTSPIN_OK);
  CHECK(results == expected);
  CHECK(ttspin_coefficients_with(TTSPIN_SQRT_S, 500, handle, results.data()) == TTSPIN_OK);
  CHECK(results == nlo_coefficients(Kinematics<double>::from_energy(500, 173)));
  CHECK(ttspin_coefficients_with(TTSPIN_V, 2, handle, results.data()) == TTSPIN_BAD_INPUT);
  CHECK(contains(ttspin_message(), "v = 2"));
  ttspin_close(handle);

  CHECK(ttspin_open("pol_e=-80", &handle) == TTSPIN_BAD_INPUT);
  CHECK(contains(ttspin_message(), "pol_e"));
  CHECK(ttspin_coefficients_with(TTSPIN_V, 0.5, handle, results.data()) == TTSPIN_BAD_INPUT);
}

}  // namespace ttspin::test
