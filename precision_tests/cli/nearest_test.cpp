// The nearest numbers through each interface, against proven digits. All inputs are exact in
// binary.
#include "cli/shell.hpp"
#include "formats/text_file.hpp"
#include "ttspin/ttspin.h"

namespace ttspin::test {
namespace {

constexpr std::string_view model =
    "mass=172.5 mz=91.1875 gamma_z=2.5 sin2w=0.234375 gf=0x1.8p-17 alpha_s_mz=0.125 pol_e=-0.75";

/// Each cell of the CSV that is a number, as the double nearest to it.
std::vector<double> numbers_from(const std::string& arguments) {
  std::string flags;
  for (const std::string& word : detail::words_of(model))
    flags += " --" + detail::replaced(word.substr(0, word.find('=')), "_", "-") +
             word.substr(word.find('='));
  const Outcome outcome = run(arguments + flags + " --format csv");
  REQUIRE(outcome.status == 0);
  std::vector<double> numbers;
  for (const std::string& line : detail::split(outcome.out, '\n')) {
    for (const std::string& cell : detail::split(line.starts_with('#') ? "" : line, ',')) {
      if (cell.find_first_of("-0123456789") == 0) numbers.push_back(std::stod(cell));
    }
  }
  return numbers;
}

}  // namespace

TEST_CASE("the commands give the doubles that are nearest to the proven digits") {
  const ScratchDirectory scratch;
  const std::string pair = scratch.write(
      "pair.txt", "287.5 0 0 287.5\n287.5 0 0 -287.5\n287.5 138 0 184\n287.5 -138 0 -184\n");
  for (const std::string& command : std::vector<std::string>{
           "eval --sqrt-s 500 --cos-min -0.25 --cos-max 0.5",
           "scan --sqrt-s 400:1000:5 --cos-theta -0.75:0.75:3",
           "scan --sqrt-s 400,500 --cos-theta -1:1:9 --expanded",
           "scan --sqrt-s 400:1000:5 --basis krn", "point --density " + pair}) {
    INFO(command);
    const std::vector<double> proven = numbers_from(command + " --digits 40");
    REQUIRE(proven.size() >= spin_entry_count);
    CHECK(numbers_from(command + " --nearest") == proven);
    CHECK(numbers_from(command) != proven);
  }
}

TEST_CASE("so does C, in single calls and in batches") {
  const std::vector<double> proven = numbers_from("scan --sqrt-s 400:1000:5 --digits 40");
  ttspin_handle* handle = nullptr;
  REQUIRE(ttspin_open((std::string(model) + " nearest=true").c_str(), &handle) == TTSPIN_OK);
  const std::array<double, 5> energies = {400, 550, 700, 850, 1000};
  std::array<std::array<double, spin_entry_count>, energies.size()> batch{};
  CHECK(ttspin_observables_batch(energies.size(), energies.data(), nullptr, handle, batch[0].data(),
                                 nullptr) == TTSPIN_OK);
  for (std::size_t i = 0; i < energies.size(); ++i) {
    std::array<double, spin_entry_count> single{};
    CHECK(ttspin_observables_with(energies.at(i), nullptr, handle, single.data()) == TTSPIN_OK);
    CHECK(std::ranges::equal(single, std::span(proven).subspan(17 * i + 1, spin_entry_count)));
    CHECK(single == batch.at(i));
  }
  ttspin_close(handle);
}

}  // namespace ttspin::test
