#include "support/support.hpp"

namespace ttspin::test {

TEST_CASE("a query's record makes the same query") {
  const Query first(
      Quantities::observables,
      {{"sqrt-s", "5e2"}, {"pol_e", "-80%"}, {"cos_min", "0"}, {"basis", "off-diagonal"}});
  const Record record = first.record();
  const Query second(Quantities::observables, Options(record.begin(), record.end()));
  CHECK(second.record() == record);
  CHECK(second.unused.empty());
  CHECK(second.inputs[Input::pol_e] == Decimal("-0.8"));
  CHECK(Query(Quantities::coefficients, {{"v", "0.5"}, {"mz", "90"}}).unused ==
        std::vector<std::string>{"mz"});
}

TEST_CASE("two of alpha, G_F and mW fix the couplings, in any of the three schemes") {
  // One consistent set, from the textbook relations.
  const double mz = 91.1876;
  const double sin2w = 1 - square(80.4 / mz);
  const double alpha = std::sqrt(2.0) * 1.2e-5 * square(80.4) * sin2w / std::numbers::pi;
  const double expected = Production(Setup<double>{.sqrt_s = 500, .alpha = alpha, .sin2w = sin2w})
                              .integrated()
                              .cross_section;
  const auto sigma = [](Options options) {
    options["sqrt_s"] = "500";
    return std::stod(answer(Query(Quantities::observables, options)).values[0]);
  };
  const std::string a = to_text(alpha);
  for (const Options& options : std::vector<Options>{
           {{"gf", "1.2e-5"}, {"mw", "80.4"}},
           {{"alpha", a}, {"mw", "80.4"}},
           {{"alpha_inverse", to_text(1 / alpha)}, {"gf", "1.2e-5"}},
           {{"alpha", a}, {"gf", "1.2e-5"}, {"mw", "70"}},
           {{"alpha", a}, {"gf", "1e-5"}, {"mw", "80.4"}, {"ew_scheme", "alpha-mw"}},
           {{"alpha", "0.01"}, {"gf", "1.2e-5"}, {"mw", "80.4"}, {"ew-scheme", "gf-mw"}}}) {
    CHECK(relative(sigma(options), expected) < 1e-14);
  }
  CHECK(contains(
      Query(Quantities::observables, {{"v", "0.5"}, {"alpha", a}, {"gf", "1.2e-5"}, {"mw", "70"}})
          .notes.at(0),
      "give mW = 80.4"));
  CHECK(contains(refusal([&] { sigma({{"mw", "80.4"}, {"sin2w", "0.23"}}); }), "contradicts"));
  CHECK(contains(refusal([&] {
                   sigma({{"ew_scheme", "alpha-mw"}, {"mw", "80"}});
                 }),
                 "needs alpha"));
  CHECK(contains(refusal([&] { sigma({{"mw", "92"}}); }), "mw = 92: must be below mz"));
}

TEST_CASE("the catalogue names what a query gives") {
  for (const BasisProperties& basis : bases) {
    for (const char* angle : {"cos_theta", "cos_min"}) {
      for (const char* all : {"true", "false"}) {
        const Query query(
            Quantities::observables,
            {{"v", "0.5"}, {angle, "0.5"}, {"all", all}, {"basis", std::string(basis.name)}});
        CHECK(result_names(query) == answer(query).names);
      }
    }
  }
  const Query coefficients(Quantities::coefficients, {{"v", "0.5"}});
  CHECK(result_names(coefficients) == answer(coefficients).names);
}

}  // namespace ttspin::test
