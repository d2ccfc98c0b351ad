// Writes the tables of src/evaluate/tables.hpp and src/numeric/dilog_table.hpp from the closed
// forms. The build runs it, so the tables cannot fall behind the formulas.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

#include "chebyshev_fit.hpp"
#include "evaluate/tables.hpp"
#include "numeric/dilog_table.hpp"
#include "series_fit.hpp"
#include "ttspin/evaluate/expansion.hpp"
#include "ttspin/evaluate/guard_digits.hpp"

namespace ttspin::tools {
namespace {

using namespace detail;  // NOLINT(google-build-using-namespace)

/// Truncation may cost 2^-4 epsilon, and epsilon is 2^(1 - bits).
constexpr long truncation_bits = 3;
constexpr long sampling_bits = 320;
constexpr long expansion_bits = 1024;
// Generous lengths: terms_needed() fails if one is too short.
constexpr int double_nodes = 18;
constexpr int wide_nodes = 78;
constexpr int threshold_order = 60;
constexpr int high_energy_order = 36;
constexpr std::array families = {Family::nlo, Family::remainder, Family::differences};

/// Collects the definitions of arrays and hands out their names.
class Source {
 public:
  template <std::invocable<std::ostream&> Body>
  std::string array(std::string_view type, Body write_entries) {
    std::string name = "array_" + std::to_string(count_++);
    text_ << "alignas(64) const " << type << ' ' << name << "[] = {\n" << std::hexfloat;
    write_entries(text_);
    text_ << "};\n";
    return name;
  }

  [[nodiscard]] std::string text() const { return text_.str(); }

 private:
  std::ostringstream text_;
  int count_ = 0;
};

void write_packed(std::ostream& out, const Ball& x) {
  BinaryNumber number = rounded_binary(x, wide_limbs * limb_bits);
  number.limbs.insert(number.limbs.begin(), wide_limbs - number.limbs.size(), 0);
  out << "{{";
  for (const std::uint64_t limb : number.limbs) out << limb << "U,";
  out << "}," << number.exponent << ',' << std::boolalpha << number.negative << "},\n";
}

/// Rows of doubles, each padded to the family's lanes.
void write_lanes(std::ostream& out, Family family, int rows,
                 const std::function<Ball(int, std::size_t)>& entry) {
  for (int row = 0; row < rows; ++row) {
    for (std::size_t lane = 0; lane < lane_count(family); ++lane) {
      out << (lane < family_size(family) ? from_ball<double>(entry(row, lane)) : 0) << ',';
    }
    out << '\n';
  }
}

/// A fit on piece number `piece` of `pieces` in the binade above u = 2^binade.
ChebyshevFit fit_piece(Family family, int binade, int piece, int pieces, int nodes) {
  const auto members = [family](const Ball& u) {
    return enclosed_values(family, Kinematics<Ball>::from_xi(1 / (1 + u)));
  };
  const Ball half_width = ldexp(Ball(1), binade) / (2 * pieces);
  return {members, half_width * (2 * (pieces + piece) + 1), half_width, nodes};
}

std::string series_shape(Source& source, Family family, const SeriesFit& fit) {
  int highest = 0;
  const std::string powers = source.array("int", [&](std::ostream& out) {
    for (std::size_t i = 0; i < family_size(family); ++i) {
      if (fit.power(i) < 0 || fit.power(i) > highest_leading_power) {
        throw std::runtime_error("an expansion has a pole or starts too late");
      }
      highest = std::max(highest, fit.power(i));
      out << fit.power(i) << ',';
    }
  });
  return "{" + std::to_string(fit.logs()) + "," + powers + "," + std::to_string(highest) + "}";
}

std::string double_series(Source& source, Family family, const SeriesFit& fit) {
  const int terms = fit.terms_for(precision_bits<double> + truncation_bits);
  const std::string rows = source.array("double", [&](std::ostream& out) {
    write_lanes(out, family, fit.logs() * terms, [&](int row, std::size_t member) {
      return fit.coefficient(member, row % terms, row / terms);
    });
  });
  return "{" + series_shape(source, family, fit) + "," + std::to_string(terms) + "," + rows + "},";
}

std::string double_pieces(Source& source, Family family) {
  std::vector<ChebyshevFit> fits;
  int terms = 0;
  for (int binade = first_binade; binade < end_binade_of(family); ++binade) {
    for (int piece = 0; piece < pieces_per_binade; ++piece) {
      fits.push_back(fit_piece(family, binade, piece, pieces_per_binade, double_nodes));
      terms = std::max(terms, fits.back().terms_for(precision_bits<double> + truncation_bits));
    }
  }
  const std::string rows = source.array("double", [&](std::ostream& out) {
    for (const ChebyshevFit& fit : fits) {
      std::vector<Balls> members;
      for (std::size_t i = 0; i < family_size(family); ++i)
        members.push_back(fit.monomials(i, terms));
      write_lanes(out, family, terms, [&](int row, std::size_t i) { return members[i][row]; });
    }
  });
  return std::to_string(terms) + "," + rows + ",";
}

template <class Fit>
requires std::same_as<Fit, SeriesFit> || std::same_as<Fit, ChebyshevFit> std::string wide_piece(
    Source& source, Family family, const Fit& fit) {
  std::string piece = "{{";
  int terms = 0;
  for (const long bits : wide_precisions) {
    terms = fit.terms_for(bits + truncation_bits);
    piece += std::to_string(terms) + ",";
  }
  piece += "}," + source.array("PackedNumber", [&](std::ostream& out) {
    for (std::size_t i = 0; i < family_size(family); ++i) {
      for (int k = 0; k < terms; ++k) {
        if constexpr (std::same_as<Fit, SeriesFit>) {
          for (int j = 0; j < fit.logs(); ++j) write_packed(out, fit.coefficient(i, k, j));
        } else {
          write_packed(out, fit.series(i)[k]);
        }
      }
    }
  });
  if constexpr (std::same_as<Fit, SeriesFit>) piece += "," + series_shape(source, family, fit);
  return piece + "},\n";
}

std::string coefficient_tables(bool wide) {
  const WorkingPrecision for_series(expansion_bits);
  const Expansion threshold = Expansion::at_threshold(threshold_order);
  const Expansion high_energy = Expansion::at_high_energy(high_energy_order);
  Source source;
  std::string tables;
  for (const Family family : families) {
    const auto end = [&](const Expansion& expansion, int log_origin) {
      const SeriesFit fit(expansion.members(family), log_origin);
      return wide ? wide_piece(source, family, fit) : double_series(source, family, fit);
    };
    const std::string low = end(threshold, threshold_log_origin);
    const std::string high =
        end_binade_of(family) == end_binade ? end(high_energy, high_energy_log_origin) : "{}";
    const WorkingPrecision for_samples(sampling_bits);
    if (wide) {
      tables.append("{{").append(low);
      for (int binade = first_binade; binade < end_binade_of(family); ++binade) {
        tables += wide_piece(source, family, fit_piece(family, binade, 0, 1, wide_nodes));
      }
      tables.append(high).append("}},\n");
    } else {
      tables.append("{").append(double_pieces(source, family)).append(low).append(high);
      tables.append("},\n");
    }
  }
  const std::string name = wide ? "wide_tables" : "double_tables";
  return source.text() + "decltype(" + name + ") " + name + " = {{\n" + tables + "}};\n";
}

/// The zero of Re Li2 near 12.6, by Newton's method.
Ball dilog_root() {
  constexpr int steps = 10;
  Ball x = 12;
  for (int i = 0; i < steps; ++i) x = midpoint(x + dilog(x) * x / log(x - 1));
  return x;
}

double rounding_tail(const Ball& x) { return from_ball<double>(x - to_ball(from_ball<double>(x))); }

std::string dilog_pieces() {
  const WorkingPrecision scope(sampling_bits);
  const Ball far_root = dilog_root();
  constexpr int pieces = 1 << dilog_piece_bits;
  std::ostringstream out;
  out << "decltype(dilog_table) dilog_table = {{\n" << std::hexfloat;
  for (const int side : {-1, 1}) {
    for (int number = 0; number < int{dilog_pieces_per_side}; ++number) {
      const Ball half_width = ldexp(Ball(1), number / pieces - dilog_reach) / (2 * pieces);
      const Ball centre = 1 + side * half_width * (2 * (pieces + number % pieces) + 1);
      // Within a factor of two of the root, x - root is exact.
      const Ball root = certainly_less(far_root, 2 * (centre - half_width)) &&
                                certainly_less(centre + half_width, 2 * far_root)
                            ? far_root
                            : 0;
      const ChebyshevFit fit([&](const Ball& x) { return Balls{dilog(x) / (x - root)}; }, centre,
                             half_width, double_nodes);
      if (fit.terms_for(precision_bits<double> + truncation_bits) > int{dilog_terms}) {
        throw std::runtime_error("the dilogarithm needs more terms");
      }
      const Balls terms = fit.monomials(0, dilog_terms);
      out << '{' << from_ball<double>(centre) << ',' << from_ball<double>(root) << ','
          << rounding_tail(root) << ',' << rounding_tail(terms[0]) << ",{";
      for (const Ball& term : terms) out << from_ball<double>(term) << ',';
      out << "}},\n";
    }
  }
  return out.str() + "}};\n";
}

void generate(bool wide, const std::filesystem::path& target) {
  const std::string body = coefficient_tables(wide) + (wide ? "" : dilog_pieces());
  const std::filesystem::path partial = target.string() + ".partial";
  std::ofstream out(partial);
  out.exceptions(std::ios::failbit | std::ios::badbit);
  out << "// Written by tools/generate_tables.cpp. The headers below give the intervals and the\n"
         "// layout. Each truncation error is below epsilon / 16.\n"
         "#include \"evaluate/tables.hpp\"\n#include \"numeric/dilog_table.hpp\"\n"
         "namespace ttspin::detail {\n"
      << body << "}\n";
  out.close();
  std::filesystem::rename(partial, target);
}

}  // namespace
}  // namespace ttspin::tools

int main(int argc, char** argv) try {
  const std::string_view kind = argc == 3 ? argv[1] : "";
  if (kind != "double" && kind != "wide") throw std::runtime_error("usage: double|wide FILE");
  ttspin::tools::generate(kind == "wide", argv[2]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "generate_tables: " << error.what() << '\n';
  return 1;
}
