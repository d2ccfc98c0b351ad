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
