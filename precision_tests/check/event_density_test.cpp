#include "check/event_texts.hpp"

namespace ttspin::test {
namespace {

EventGenerator with_density(int count) {
  using enum EventGenerator::Shown;
  return {.count = count, .shown = {nothing, nothing}, .radiation = 0.4, .has_density = true};
}

}  // namespace

TEST_CASE("<density> lines pass in both frames, to whatever digits the momenta have") {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    EventGenerator sample = with_density(seed < 3 ? 1 : 120);
    sample.seed = seed;
    sample.is_in_lab = seed % 3 != 0;
    sample.has_gluon = seed % 3 == 2;
    sample.digits = 6 + static_cast<int>(seed) / 2;
    const EventReport report = check_events_text(sample.text());
    const DensityComparison density = report.density.value_or(DensityComparison());
    CHECK(report.passed());
    CHECK(density.compared == report.events);
    CHECK(density.frame == (sample.is_in_lab ? "lab" : "pair"));
  }
}

TEST_CASE("one wrong <density> line fails, however slightly it is off") {
  EventGenerator sample = with_density(5);
  sample.distort = [event = 0](SpinMatrix<double>& spins) mutable {
    spins["O_ll"] += ++event == 4 ? 4e-7 : 0;
  };
  const EventReport report = check_events_text(sample.text());
  const DensityComparison density = report.density.value_or(DensityComparison());
  CHECK(report.verdict() == Verdict::failed);
  CHECK((density.wrong == 1 && density.worst_event == 4));
  CHECK(distance(density.largest_difference, 1e-7) < 5e-9);
}

TEST_CASE("a <density> line that was never filled fails") {
  const std::string text = with_density(5).text();
  const std::size_t start = text.find("<density>") + 9;
  const std::string zeros = " 0j 0j 0j 0j 0j 0j 0j 0j 0j 0j ";
  CHECK(check_events_text(text.substr(0, start) + zeros + text.substr(text.find("</density>")))
            .verdict() == Verdict::failed);
}

TEST_CASE("a wrong piece is named in <density> lines and in decays") {
  for (EventGenerator sample : {with_density(4), EventGenerator{.count = 4000}}) {
    // These exchange the top's two chiral couplings to the Z.
    sample.setup.delta_gl = -0.5;
    sample.setup.delta_gr = 0.5;
    sample.has_gluon = sample.has_density;
    CHECK(contains(check_events_text(sample.text()).cause,
                   "the other sign of the axial coupling a_f"));
  }
}

TEST_CASE("<density> lines name their inputs, and are unsure where they show too little") {
  EventGenerator sample = with_density(1);
  sample.setup.sin2w = 0.2222;
  sample.setup.mass = 172.5;
  CHECK(contains(check_events_text(sample.text()).cause, "mass=172.5 sin2w=0.2222"));

  sample = with_density(3);
  sample.distort = [](SpinMatrix<double>& spins) {
    spins = rotated(spins, euler_axes(0.3, 0.5, 0.7));
  };
  CHECK(contains(check_events_text(sample.text()).doubt, "other axes"));

  sample = with_density(3);
  sample.digits = 2;
  CHECK(contains(check_events_text(sample.text()).doubt, "too few digits"));

  const std::string text = with_density(1).text();
  CHECK(contains(
      refusal([&] { check_events_text(replaced(text, "<density>", "<density> (nan+0j)")); }),
      "is not a finite complex number"));
  CHECK(contains(refusal([&] { check_events_text(replaced(text, "<density>", "<density> 0j")); }),
                 "ten numbers"));
}

}  // namespace ttspin::test
