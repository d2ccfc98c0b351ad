#include "trials/plain_rates.hpp"

#include <algorithm>
#include <map>
#include <regex>

#include "ttspin/formulas/integrals.hpp"

namespace ttspin::test {
namespace {

using Values = std::map<std::string, long double>;
using Line = std::array<const char*, 3>;

constexpr auto born_lines = std::to_array<Line>({
    {"v_e", "ve", "-1 + 4*sw"},
    {"a_e", "ae", "-1"},
    {"v_f", "vf", "1 - 8/3*sw"},
    {"Q_f", "Q", "2/3"},
    {"chi", "chi0", "q2/(16*sw*(1 - sw))/((q2 - mz^2)^2 + mz^2*gz^2)"},
    {"chi", "rechi", "chi0*(q2 - mz^2)"},
    {"chi", "imchi", "-chi0*mz*gz"},
    {"chi", "chi2", "rechi^2 + imchi^2"},
    {"g_11", "g11", "Q^2 - 2*Q*ve*vf*rechi + (ve^2 + ae^2)*(vf^2 + 1)*chi2"},
    {"g_12", "g12", "Q^2 - 2*Q*ve*vf*rechi + (ve^2 + ae^2)*(vf^2 - 1)*chi2"},
    {"g_43", "g43", "2*Q*ae*imchi"},
    {"g_44", "g44", "-2*Q*ae*rechi + 4*ve*ae*vf*chi2"},
    {"00_11U", "b11U", "2*(1 + v^2)"},
    {"00_11L", "b11L", "1 - v^2"},
    {"00_12U", "b12U", "2*(1 - v^2)"},
    {"00_12L", "b12L", "1 - v^2"},
    {"00_44F", "b44F", "4*v"},
    {"1 + cos^2", "U", "(1 + c^2)/4"},
    {"sin^2", "L", "(1 - c^2)/2"},
    {"F (cos", "F", "c/2"},
    {"Born", "born", "(g11*b11U + g12*b12U)*U + (g11*b11L + g12*b12L)*L + g44*b44F*F"},
});

constexpr auto correction_lines = std::to_array<Line>({
    {"00_11U", "n11U",
     "2*v*(2 + 7*xi) + (48 - 48*xi + 7*xi^2)*l3 - 2*(8 - 10*xi - xi^2)*L0_0"
     " + 2*s*(1 - s)*(2 + 4*s - 3*xi)*L0_1m + 2*s*(1 + s)*(2 - 4*s - 3*xi)*L0_1p"
     " + 4*(2 - xi)*((2 - xi)*(L0_tm + L0_tp) - 4*v*(l0m + l0p))"},
    {"00_11L", "n11L",
     "v*(16 - 46*xi + 3*xi^2)/2 + xi*(88 - 32*xi + 3*xi^2)/4*l3 - 4*xi*(2 + xi)*L0_0"
     " - 2*s*(1 - s)*(2 + 4*s - 3*xi)*L0_1m - 2*s*(1 + s)*(2 - 4*s - 3*xi)*L0_1p"
     " + 2*xi*((2 - xi)*(L0_tm + L0_tp) - 4*v*(l0m + l0p))"},
    {"00_12U", "n12U",
     "12*v*xi + 2*xi*(6 - xi)*l3 - 2*xi*(4 - xi)*L0_0 + 2*xi*s*(1 - s)*L0_1m"
     " + 2*xi*s*(1 + s)*L0_1p + 4*xi*((2 - xi)*(L0_tm + L0_tp) - 4*v*(l0m + l0p))"},
    {"00_12L", "n12L",
     "3*v*xi*(10 - xi)/2 + xi*(24 - 16*xi - 3*xi^2)/4*l3 - 4*xi*(1 - xi)*L0_0"
     " - 2*xi*s*(1 - s)*L0_1m - 2*xi*s*(1 + s)*L0_1p"
     " + 2*xi*((2 - xi)*(L0_tm + L0_tp) - 4*v*(l0m + l0p))"},
    {"00_43F", "n43F", "-8*pi*v*xi"},
    {"00_44F", "n44F",
     "-16*s*(1 - s) + 32*l2 + 8*v*(2 - 3*xi)*l3 - 4*(4 - 5*xi)*L0_0"
     " + 8*v*((2 - xi)*(L0_tm - L0_tp) - 4*v*l0m)"},
    {"O(alpha_s)", "first",
     "as/(3*pi*v)*((g11*n11U + g12*n12U)*U + (g11*n11L + g12*n12L)*L + (g43*n43F + g44*n44F)*F)"},
});

Statement statement_of(const Line& line) {
  static const std::regex token(R"(\w+|\S)");
  const std::string text = line[2];
  return {line[0], line[1], {std::sregex_token_iterator(text.begin(), text.end(), token), {}}};
}

bool is_integer(const std::string& token) { return std::isdigit(token[0]) != 0; }
bool is_sign(const std::string& token) { return token == "+" || token == "-"; }

class Calculator {
 public:
  Calculator(const std::vector<std::string>& tokens, const Values& values)
      : tokens_(tokens), values_(values) {}

  long double sum() {
    long double total = 0;
    do {
      const int sign = takes("-") ? -1 : 1;
      takes("+");
      total += sign * product();
    } while (place_ < tokens_.size() && is_sign(tokens_[place_]));
    return total;
  }

 private:
  bool takes(const char* token) {
    const bool is_next = place_ < tokens_.size() && tokens_[place_] == token;
    place_ += is_next ? 1 : 0;
    return is_next;
  }

  long double product() {
    long double value = power();
    while (true) {
      if (takes("*")) {
        value *= power();
      } else if (takes("/")) {
        value /= power();
      } else {
        return value;
      }
    }
  }

  long double power() {
    const long double base = atom();
    return takes("^") ? std::pow(base, atom()) : base;
  }

  long double atom() {
    const std::string& token = tokens_.at(place_++);
    if (token != "(") return is_integer(token) ? std::stold(token) : values_.at(token);
    const long double inside = sum();
    takes(")");
    return inside;
  }

  const std::vector<std::string>& tokens_;
  const Values& values_;
  std::size_t place_ = 0;
};

/// Returns whether this kind of slip can be made at that token.
bool slip_at(std::vector<std::string>& tokens, std::size_t place, Random& random) {
  std::string& token = tokens[place];
  const std::size_t kind = random.below(4);
  if (kind == 0 && is_sign(token)) {
    token = token == "+" ? "-" : "+";
  } else if (kind == 1 && is_integer(token)) {
    token = std::to_string(std::stoi(token) + (token == "1" || random.below(2) == 0 ? 1 : -1));
  } else if (kind == 2 && (token == "*" || token == "/")) {
    token = token == "*" ? "/" : "*";
  } else if (kind == 3 && is_sign(token)) {
    tokens.insert(tokens.begin() + static_cast<long>(place) + 1, {"0", "*"});
  } else {
    return false;
  }
  return true;
}

}  // namespace

std::vector<Statement> plain_source(bool has_correction) {
  std::vector<Statement> source;
  for (const Line& line : born_lines) source.push_back(statement_of(line));
  for (std::size_t i = 0; i < correction_lines.size() && has_correction; ++i)
    source.push_back(statement_of(correction_lines.at(i)));
  source.push_back(statement_of(
      {"factor", "rate",
       has_correction ? "3*pi*alpha^2*v/(2*q2)*(born + first)" : "3*pi*alpha^2*v/(2*q2)*born"}));
  return source;
}

Mutation mutate(std::vector<Statement>& source, Random& random) {
  std::size_t count = 0;
  for (const Statement& statement : source) count += statement.tokens.size();
  while (true) {
    std::size_t place = random.below(count);
    auto statement = source.begin();
    while (place >= statement->tokens.size()) place -= statement++->tokens.size();
    if (!slip_at(statement->tokens, place, random)) continue;
    std::string shown = statement->name + " = ";
    for (std::size_t i = 0; i < statement->tokens.size(); ++i)
      shown += i == place ? "[" + statement->tokens[i] + "]" : statement->tokens[i];
    return {statement->label, shown};
  }
}

long double rate_from(const std::vector<Statement>& source, double sqrt_s, double cos_theta) {
  constexpr long double femtobarns = 0.38937937217185941e12L;
  const auto k = Kinematics<long double>::from_energy(sqrt_s, 174.6L);
  Values values = {
      {"q2", square(k.sqrt_s())}, {"v", k.v()},     {"xi", k.xi()},           {"s", k.sqrt_xi()},
      {"c", cos_theta},           {"sw", 0.23126L}, {"mz", 91.1876L},         {"gz", 2.4952L},
      {"alpha", 1 / 128.0L},      {"as", 0.118L},   {"pi", pi<long double>()}};
  const auto integrals = as_array(basis_integrals(k));
  for (std::size_t i = 0; i < integrals.size(); ++i)
    values[std::string(basis_integral_names.at(i))] = integrals.at(i);
  for (const Statement& statement : source)
    values[statement.name] = Calculator(statement.tokens, values).sum();
  return femtobarns * values.at("rate");
}

}  // namespace ttspin::test
