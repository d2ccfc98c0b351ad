#include "check/comparison/spin_prediction.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace ttspin::detail {
namespace {

using Product = DecayCut::Product;
using Quantity = DecayCut::Quantity;

constexpr auto product_names = std::to_array<std::string_view>(
    {"charged leptons", "neutrinos", "light quarks", "b quarks", "W bosons"});
constexpr std::array quantities = {Quantity::transverse_momentum, Quantity::energy,
                                   Quantity::pseudorapidity};

/// Signed so that each cut is a lower limit on it. For the pseudorapidity it is -|cos theta|.
double value_of(Quantity quantity, const Momentum& p) {
  if (quantity == Quantity::energy) return p.e;
  if (quantity == Quantity::pseudorapidity) return -std::abs(p.z) / spatial(p).length();
  return std::sqrt(square(p.x) + square(p.y));
}

template <std::invocable<Product, const Momentum&> Visit>
void for_each_product(const Top& top, bool is_mirrored, Visit visit) {
  if (!top.decays()) return;
  const Momentum& t = top.momentum;
  const auto show = [&](Product kind, const Momentum& p) {
    visit(kind, is_mirrored ? difference(scaled(2 * product(p, t) / product(t, t), t), p) : p);
  };
  const bool is_w = top.kind == Analyser::w_boson;
  const bool is_lepton = top.kind == Analyser::lepton;
  show(is_w ? Product::w_boson : is_lepton ? Product::lepton : Product::quark, top.analyser);
  if (top.partner.e > 0) show(is_lepton ? Product::neutrino : Product::quark, top.partner);
  if (top.partner.e > 0 || is_w) show(Product::b_quark, difference(t, top.analyser + top.partner));
}

}  // namespace

bool mirror_image_passes(const Top& top, const std::vector<DecayCut>& cuts) {
  bool passes = true;
  for_each_product(top, true, [&](Product kind, const Momentum& p) {
    for (const DecayCut& cut : cuts)
      passes = passes && !(cut.product == kind && value_of(cut.quantity, p) < cut.limit);
  });
  return passes;
}

std::vector<DecayCut> cuts_seen_in(const EventStore<TopPair>& pairs) {
  std::vector<DecayCut> edges;
  for (std::size_t kind = 0; kind < product_names.size(); ++kind) {
    for (const Quantity quantity : quantities)
      edges.push_back({static_cast<Product>(kind), quantity, HUGE_VAL});
  }
  const auto for_each_value = [&](bool is_mirrored, auto visit) {
    pairs.for_each(pairs.size(), [&](const TopPair& pair) {
      for (const Top& top : pair.tops) {
        for_each_product(top, is_mirrored, [&](Product kind, const Momentum& p) {
          for (std::size_t i = 0; i < quantities.size(); ++i)
            visit(quantities.size() * static_cast<std::size_t>(kind) + i,
                  value_of(quantities[i], p));
        });
      }
    });
  };
  for_each_value(false, [&](std::size_t i, double value) {
    edges[i].limit = std::min(edges[i].limit, value);
  });
  std::vector<std::size_t> images(edges.size());
  std::vector<std::size_t> beyond(edges.size());
  for_each_value(true, [&](std::size_t i, double value) {
    ++images[i];
    beyond[i] += value < edges[i].limit ? 1 : 0;
  });
  // Without a cut about one image lies beyond an edge, and more where the spin empties it.
  constexpr double fewest_images = 20;
  std::vector<DecayCut> cuts;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (static_cast<double>(beyond[i]) > fewest_images + std::sqrt(images[i]) / 2)
      cuts.push_back(edges[i]);
  }
  return cuts;
}

std::string text_of(const std::vector<DecayCut>& cuts) {
  std::vector<std::string> parts;
  for (const auto& [kind, quantity, limit] : cuts) {
    // A cut on the transverse momentum is one on the energy too.
    const auto implies_it = [product = kind, least = limit](const DecayCut& other) {
      return other.product == product && other.quantity == Quantity::transverse_momentum &&
             least < 1.05 * other.limit;
    };
    if (quantity == Quantity::energy && std::ranges::any_of(cuts, implies_it)) continue;
    parts.push_back(
        (quantity == Quantity::pseudorapidity
             ? fmt::format("|eta| < {:.3g}", std::atanh(-limit))
             : fmt::format("{} > {:.3g} GeV", quantity == Quantity::energy ? "E" : "pT", limit)) +
        " for " + std::string(product_names.at(static_cast<std::size_t>(kind))));
  }
  return joined(parts, ", ");
}

}  // namespace ttspin::detail
