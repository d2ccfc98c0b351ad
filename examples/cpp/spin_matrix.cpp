// The same calculation in double, in 50 digits, and with proof.
#include <iostream>
#include <ttspin/multiprecision.hpp>

template <ttspin::Real T>
void show(const char* type) {
  ttspin::Setup<T> setup;
  setup.sqrt_s = 500;
  setup.pol_e = ttspin::from_decimal<T>("-0.8");  // The literal -0.8 would keep only 16 digits.
  const ttspin::Production<T> pairs(setup);
  std::cout << type << ttspin::to_text(pairs.at(T(1) / 2)["O_ll"]) << '\n';
}

int main() try {
  show<double>("double ");
  show<ttspin::quad>("quad   ");
  show<ttspin::mp50>("mp50   ");
  const auto proven =
      ttspin::proven_observables({{"sqrt_s", "500"}, {"pol_e", "-0.8"}, {"cos_theta", "0.5"}}, 60);
  std::cout << "proven " << proven["O_ll"].text() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
