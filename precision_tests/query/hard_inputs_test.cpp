// The worst inputs that accuracy_search has found, and those that once broke the promise.
#include "formats/text_file.hpp"
#include "support/support.hpp"

namespace ttspin::test {

TEST_CASE("the hard inputs keep the promise of 32 epsilon") {
  const auto rows = data_rows("hard_inputs.csv");
  REQUIRE(rows.size() > 20);
  for (const auto& row : rows) {
    INFO(row.at(0) << ": " << row.at(1));
    Options options;
    for (const std::string& word : detail::words_of(row[1]))
      options[word.substr(0, word.find('='))] = word.substr(word.find('=') + 1);
    const bool is_point = options.contains("p1_E");
    const Query query(is_point ? Quantities::point : Quantities::observables, options);
    const InputValues<double> inputs = rounded_inputs<double>(query.inputs);
    Evaluation<double> found;
    evaluate(query, inputs, found);

    const WorkingPrecision scope(500);
    InputValues<Ball> same_inputs;
    inputs.for_each([&](Input input, double x) { same_inputs[input] = to_ball(x); });
    Evaluation<Ball> exact;
    evaluate(query, same_inputs, exact);
    for (std::size_t i = 0; i < exact.values.size(); ++i) {
      const Ball scale =
          is_point ? exact.scales.at(i / 20) : larger(abs(exact.values[i]), Ball(i == 0 ? 0 : 1));
      CHECK(epsilons(found.values.at(i), exact.values[i], scale) <= 32);
    }
  }
}

}  // namespace ttspin::test
