#include "check/event_texts.hpp"

namespace ttspin::test {

TEST_CASE("events in arrays get the verdict of the same events in a file") {
  const EventGenerator sample{
      .count = 500, .has_gluon = true, .has_photon = true, .is_weighted = true, .digits = 17};
  std::map<int, std::vector<Momentum>> by_code;
  std::vector<double> weights;
  sample.for_each([&](const detail::Event& event, double /*density*/) {
    for (const auto& p : event.particles) by_code[p.id].push_back({p.e, p.x, p.y, p.z});
    weights.push_back(event.weight);
  });
  EventArrays arrays{.electron = std::span(by_code[11]).first(1),
                     .positron = by_code[-11],
                     .top = {by_code[6], by_code[-13]},
                     .antitop = {by_code[-6], by_code[13]},
                     .weight = weights,
                     .gluon = by_code[21]};
  const Options beams = {{"pol_e", "-80%"}, {"pol_p", "30%"}};
  const EventReport report = check_event_arrays(arrays, beams);
  CHECK(report.passed());
  CHECK(report.csv() == check_events_text(sample.text()).csv());

  const auto refused = [&] { return refusal([&] { check_event_arrays(arrays, beams); }); };
  arrays.top.analyser = by_code[24];
  CHECK(contains(refused(), "give top_analyser_code"));
  const std::array codes = {-24};
  arrays.top.analyser_code = codes;
  CHECK(contains(refused(), "top_analyser_code[0] = -24"));
  arrays.top = {by_code[6], std::span(by_code[-13]).first(7)};
  CHECK(contains(refused(), "top_analyser has 7 elements, but there are 500 tops"));
  arrays.top.analyser = by_code[-13];
  std::swap(by_code[-6][3].e, by_code[-6][3].z);
  CHECK(contains(refused(), "antitop[3] = ("));
}

}  // namespace ttspin::test
