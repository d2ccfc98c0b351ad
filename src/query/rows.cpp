#include "ttspin/query/rows.hpp"

#include <algorithm>

#include "ttspin/query/evaluate.hpp"

namespace ttspin::detail {
namespace {

/// So few that their inputs and results stay in the cache.
constexpr std::size_t chunk_rows = 128;
/// For fewer rows, single calls are as fast.
constexpr std::size_t least_rows = 4;

/// Works on a chunk at a time: some rows that differ only in what one batch can vary.
class Chunks {
 public:
  Chunks(const Query& query, InputValues<double>& inputs, BatchRows& rows)
      : query_(query), inputs_(inputs), rows_(rows) {}

  /// Returns how many rows it did.
  std::size_t evaluate(std::size_t first) {
    first_ = first;
    size_ = std::min(chunk_rows, rows_.count - first);
    for (std::size_t i = 0; i < size_ && has_contact_terms(inputs_); ++i) {
      rows_.set_inputs(first_ + i, inputs_);
      if (is_contact_strong(inputs_)) size_ = i;  // evaluate() has a note for such a row.
    }
    if (size_ == 0) return 0;
    rows_.set_inputs(first_, inputs_);
    try {
      if (query_.quantities == Quantities::coefficients) return coefficients();
      return query_.quantities == Quantities::point ? points() : observables();
    } catch (const std::domain_error&) {
      return 0;  // evaluate() will say why
    }
  }

 private:
  [[nodiscard]] VaryingInput column_of(Input input) const {
    const auto found = std::ranges::find(rows_.columns, input, &VaryingInput::input);
    return found != rows_.columns.end() ? *found : VaryingInput{input, &inputs_.at(input), 0};
  }

  [[nodiscard]] std::array<double, chunk_rows> values_of(Input input) const {
    const VaryingInput column = column_of(input);
    std::array<double, chunk_rows> values;
    for (std::size_t i = 0; i < size_; ++i) values[i] = column[first_ + i];
    return values;
  }

  /// How many rows differ in nothing but these inputs.
  template <std::predicate<Input> MayVary>
  [[nodiscard]] std::size_t run_of(MayVary may_vary) const {
    std::size_t size = size_;
    for (const VaryingInput& column : rows_.columns) {
      if (may_vary(column.input)) continue;
      std::size_t same = 0;
      while (same < size && column[first_ + same] == column[first_]) ++same;
      size = same;
    }
    return size;
  }

  /// How many results the batch wrote.
  template <std::invocable Batch>
  [[nodiscard]] std::size_t written_by(const Batch& batch) const {
    try {
      batch();
      return size_;
    } catch (const BadPoint& bad) {
      return bad.index();
    }
  }

  [[nodiscard]] double* row(std::size_t i) const {
    return rows_.results + (first_ + i) * rows_.width;
  }

  /// The rows, as results that are just as wide.
  template <std::semiregular Result>
  [[nodiscard]] std::span<Result> in_place(std::size_t count) const {
    return {reinterpret_cast<Result*>(row(0)), count};
  }

  std::size_t coefficients() {
    if (query_.order != Order::nlo || query_.method != Method::stable) return 0;
    const bool has_energy = !inputs_[Input::v] && !inputs_[Input::xi];
    const Input kinematic = has_energy ? Input::sqrt_s : inputs_[Input::v] ? Input::v : Input::xi;
    const VaryingInput variable = column_of(kinematic);
    const VaryingInput mass = has_energy ? column_of(Input::mass) : variable;
    using K = Kinematics<double>;
    std::vector<K> points;
    points.reserve(size_);
    try {
      for (std::size_t i = first_; i < first_ + size_; ++i) {
        points.push_back(has_energy                   ? K::from_energy(variable[i], mass[i])
                         : variable.input == Input::v ? K::from_velocity(variable[i])
                                                      : K::from_xi(variable[i]));
      }
    } catch (const std::domain_error&) {
      size_ = points.size();
    }
    nlo_coefficients<double>(points, in_place<Coefficients<double>>(size_));
    return size_;
  }

  std::size_t observables() {
    if (query_.basis != Basis::tnl || query_.all || query_.helicities || query_.resolves_gluon() ||
        query_.method == Method::integrate)
      return 0;
    std::array<Observables<double>, chunk_rows> results;
    const std::size_t angles = run_of([](Input input) { return input == Input::cos_theta; });
    const std::size_t done = inputs_[Input::cos_theta] && angles >= least_rows
                                 ? at_one_energy(std::span(results).first(size_ = angles))
                                 : at_many_energies(results);
    for (std::size_t i = 0; i < done; ++i) {
      std::memcpy(row(i), results[i].spins.data(), sizeof results[i].spins);
      row(i)[0] = results[i].cross_section;
    }
    return done;
  }

  std::size_t at_one_energy(std::span<Observables<double>> results) {
    const auto is_as_before = [&](const VaryingInput& column) {
      return column.input == Input::cos_theta || column[first_] == column[production_row_];
    };
    if (!production_ || !std::ranges::all_of(rows_.columns, is_as_before)) {
      production_.emplace(production_from(query_, inputs_));
      production_row_ = first_;
    }
    const Production<double>& production = *production_;
    const auto cosines = values_of(Input::cos_theta);
    rows_.needs_resummation |= production.needs_resummation();
    return written_by(
        [&] { observables_at_angles(production, std::span(cosines).first(size_), results); });
  }

  std::size_t at_many_energies(std::span<Observables<double>> results) {
    if (query_.method != Method::stable || inputs_[Input::v] || inputs_[Input::xi]) return 0;
    size_ = run_of([](Input input) { return input == Input::cos_theta || input == Input::sqrt_s; });
    const auto all_energies = values_of(Input::sqrt_s);
    // Many angles at one energy are faster by themselves.
    for (std::size_t i = 1; inputs_[Input::cos_theta] && i + least_rows <= size_; ++i) {
      if (all_energies[i] == all_energies[i + least_rows - 1]) size_ = i;
    }
    if (size_ < least_rows) return 0;
    const auto energies = std::span(all_energies).first(size_);
    Setup<double> setup = setup_from(query_, inputs_);
    const std::size_t done = written_by([&] {
      if (!inputs_[Input::cos_theta])
        return observables_at_energies(setup, energies, angles_from(inputs_), results.first(size_));
      const auto cosines = values_of(Input::cos_theta);
      observables_at_points(setup, energies, std::span(cosines).first(size_), results.first(size_));
    });
    if (done > 0 && !rows_.needs_resummation) {
      setup.sqrt_s = std::ranges::min(energies.first(done));
      rows_.needs_resummation = Production(setup).needs_resummation();
    }
    return done;
  }

  std::size_t points() {
    size_ = run_of(is_momentum);
    if (size_ < least_rows || query_.all || query_.density) return 0;
    using Squared = SquaredAmplitude<double>;
    if (particle_count(inputs_) == most_particles)
      return at_momenta<most_particles>(Part::real, in_place<Squared>(size_));
    if ((rows_.first_value + rows_.width) * sizeof(double) == sizeof(Squared))
      return at_momenta<4>(Part::born, in_place<Squared>(size_));
    virtual_parts_.resize(size_);
    const std::size_t done = at_momenta<4>(Part::loop, std::span(virtual_parts_));
    for (std::size_t i = 0; i < done; ++i) {
      std::copy_n(reinterpret_cast<const double*>(&virtual_parts_[i]) + rows_.first_value,
                  rows_.width, row(i));
    }
    return done;
  }

  template <std::size_t particles, std::semiregular Result>
  [[nodiscard]] std::size_t at_momenta(Part part, std::span<Result> results) const {
    std::array<std::array<FourVector<double>, particles>, chunk_rows> points;
    for (std::size_t p = 0; p < particles; ++p) {
      const auto component = [&](std::size_t c) { return column_of(momentum_input(p, c)); };
      const std::array columns = {component(0), component(1), component(2), component(3)};
      const std::size_t place = query_.is_positron_first && p < 2 ? 1 - p : p;
      for (std::size_t i = first_; i < first_ + size_; ++i)
        points[i - first_][place] = {columns[0][i], columns[1][i], columns[2][i], columns[3][i]};
    }
    const MatrixElement<double> element(setup_from(query_, inputs_), inputs_[Input::mu]);
    return written_by([&] {
      element.detail_batch<particles>(part, {points.data(), size_}, results, query_.checks_momenta);
    });
  }

  const Query& query_;
  InputValues<double>& inputs_;
  BatchRows& rows_;
  std::size_t first_ = 0;
  std::size_t size_ = 0;
  std::optional<Production<double>> production_;
  std::size_t production_row_ = 0;
  std::vector<VirtualAmplitude<double>> virtual_parts_;
};

}  // namespace

std::size_t evaluate_in_batches(const Query& query, InputValues<double>& inputs, BatchRows& rows,
                                std::size_t first) {
  const DefaultFloatingPoint environment;
  if (needs_exact_inputs(query, inputs)) return first;
  Chunks chunks(query, inputs, rows);
  for (std::size_t done = 1; done > 0 && first < rows.count; first += done) {
    poll_interrupt();
    done = chunks.evaluate(first);
  }
  return first;
}

}  // namespace ttspin::detail
