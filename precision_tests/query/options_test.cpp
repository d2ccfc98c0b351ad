#include "query/options.hpp"
#include "support/support.hpp"

namespace ttspin::test {

TEST_CASE("each option reaches the member of Setup that has its name, in any type") {
  const Query query(Quantities::observables,
                    {{"sqrt_s", "501"},        {"fermion", "bottom"}, {"mass", "5"},
                     {"pol_e", "0.125"},       {"pol_p", "0.25"},     {"expanded", "true"},
                     {"alpha_s_mz", "0.0625"}, {"loops", "1"},        {"flavours", "4"},
                     {"scale", "77"},          {"gf", "0.5"},         {"mz", "90"},
                     {"gamma_z", "3"},         {"sin2w", "0.375"},    {"exchange", "z"},
                     {"delta_gl", "6"},        {"delta_gr", "7"},     {"contact_ll", "8"},
                     {"contact_lr", "9"},      {"contact_rl", "10"},  {"contact_rr", "11"}});
  const Setup<double> s =
      setup_from(query, rounded_inputs<double>(query.inputs)).as<Ball>().as<double>();
  CHECK(std::vector<std::optional<double>>{s.sqrt_s, s.mass, s.pol_e, s.pol_p, s.alpha_s,
                                           s.alpha_s_mz, s.scale, s.alpha, s.gf, s.mz, s.gamma_z,
                                           s.sin2w, s.delta_gl, s.delta_gr, s.contact_ll,
                                           s.contact_lr, s.contact_rl, s.contact_rr} ==
        std::vector<std::optional<double>>{
            501, 5, 0.125, 0.25, {}, 0.0625, 77, {}, 0.5, 90, 3, 0.375, 6, 7, 8, 9, 10, 11});
  CHECK(std::tuple(s.fermion, s.expanded, s.loops, s.flavours, s.exchange) ==
        std::tuple(Fermion::bottom, true, 1, 4, Exchange::z));

  const auto fixed =
      Setup<double>{.order = Order::lo, .alpha_s = 0.5, .alpha = 0.25}.as<long double>();
  CHECK(std::tuple(fixed.order, fixed.alpha_s, fixed.alpha, fixed.mass) ==
        std::tuple(Order::lo, 0.5L, 0.25L, static_cast<long double>(174.6)));
}

TEST_CASE("the default that the help shows is the one in effect") {
  const Record record = Query(Quantities::observables, {{"v", "0.5"}}).record();
  int compared = 0;
  for (const auto& [name, value] : record) {
    const std::string_view shown = detail::option_named(name)->default_value;
    if (shown.empty() || name == "mass") continue;
    CAPTURE(name);
    CHECK((input_named(name) ? Decimal(shown) == Decimal(value) : shown == value));
    ++compared;
  }
  CHECK(compared > 10);
}

TEST_CASE("options exclude only options that exist, and in either order") {
  for (const detail::OptionRow& row : detail::option_rows()) {
    CHECK(detail::option_named(row.name) == &row);
    std::istringstream names{std::string(row.excludes.names)};
    for (std::string name; names >> name;) CHECK(detail::option_named(name) != nullptr);
  }
  CHECK(
      contains(refusal([] {
                 Query(Quantities::observables, {{"v", "0.5"}, {"loops", "1"}, {"alpha_s", "0.1"}});
               }),
               "a fixed coupling does not run"));
}

TEST_CASE("the catalogue names what points, helicities and the density matrix give") {
  for (const int particles : {4, 5}) {
    for (const char* order : {"lo", "nlo"}) {
      for (const char* all : {"true", "false"}) {
        for (const char* density : {"true", "false"}) {
          PointSample sample;
          sample.particles = particles;
          Options options = momentum_options(sample[0]);
          options.insert({{"order", order}, {"all", all}, {"density", density}});
          const Query query(Quantities::point, options);
          CHECK(result_names(query) == answer(query).names);
        }
      }
    }
  }
  for (const char* all : {"true", "false"}) {
    const Query query(Quantities::observables,
                      {{"v", "0.5"}, {"helicities", "true"}, {"all", all}});
    CHECK(result_names(query) == answer(query).names);
  }
}

TEST_CASE("tables and events read a false-alarm rate alike") {
  const std::string table = "sqrt_s sigma_fb error\n500 631 2\n";
  CHECK(check_text(table, {{"false_alarm", "1%"}}).false_alarm == 0.01);
  for (const char* bad : {"0", "100%", "often"}) {
    const std::string complaint = refusal([&] { check_text(table, {{"false_alarm", bad}}); });
    CHECK(contains(complaint, "false_alarm"));
    CHECK(refusal([&] { check_events_text("", {{"false_alarm", bad}}); }) == complaint);
  }
  CHECK(!contains(refusal([] { check_events_text("", {{"false_alarm", "1%"}}); }), "1%"));
}

}  // namespace ttspin::test
