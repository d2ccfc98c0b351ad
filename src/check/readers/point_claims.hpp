// A pasted point as a table of one row.
#pragma once

#include "check/readers/claims.hpp"
#include "formats/pasted_point.hpp"

namespace ttspin::detail {

// The lines around pasted momenta: results, inputs, and what is neither.

struct LabelledValue {
  NumberedLine line;
  std::string label;
  std::string value;
  bool has_sign = false;
};

struct PointLines {
  std::vector<LabelledValue> results;
  std::vector<LabelledValue> others;
  /// They hold a digit, and something besides labelled values.
  std::vector<NumberedLine> unread;
  /// The output of MadLoop's own programs, which have habits of their own.
  bool is_madloop = false;
  /// Such as "exchange = photon".
  std::vector<LabelledValue> choices{};
  /// No comments, and each with a number that has no label, or a result's label but no readable
  /// value.
  std::vector<NumberedLine> unread_results{};
};

/// Whether a result's label stands before the line's first "=" or ":".
bool starts_with_result(const NumberedLine& line, const CheckSettings& settings);

/// Whether a value whose label is no result's could be a result all the same.
bool could_be_result(const LabelledValue& value, const CheckSettings& settings);

PointLines sorted_lines(const PastedPoint& point, const CheckSettings& settings);

/// Which particle each row of a pasted point is, by its PDG code or its name.
/// The rows as beams, fermion, antifermion and gluon. Adds first_beam and fermion to the options if
/// the labels give them. Throws std::domain_error for a particle that is not of the process.
std::vector<PastedPoint::Particle> in_our_order(const PastedPoint& point, Options& options,
                                                Claims& claims);

struct PointClaims {
  /// All that a query of this point needs.
  Options options;
  /// Without a table if the text holds no result.
  Claims claims;
};

/// No note states the value of an input that is `varying`, as in a dump.
PointClaims claims_of(const PastedPoint& point, const CheckSettings& settings,
                      const std::set<Input>& varying = {});

/// Whether this label is one of the parameters that MadGraph's programs list.
bool is_printed_parameter(const std::string& label);

// Many pasted points in one file, as a table with a row for each.

/// The first point gives the inputs, just as it would alone, and so does each at which a listed
/// parameter or a choice changes. A label belongs to the momenta below
/// it if the first point has it above its own, and otherwise to those above.
class PointDump {
 public:
  /// Throws std::domain_error, with the line, for a broken block.
  PointDump(LineSource lines, const CheckSettings& settings);

  /// Of the points that start on the lines `kept`, or of all if that is null.
  [[nodiscard]] Claims claims(const CheckSettings& settings,
                              const std::set<std::size_t>* kept) const;

 private:
  struct Point {
    std::size_t line;
    PackedTexts momenta;
  };

  /// The values of one label, by the place of their point. Only a result repeats its value.
  struct Series {
    std::string label;
    std::size_t first_line = 0;
    bool precedes = false;
    bool is_result = false;
    std::map<std::size_t, std::string> values{};
    /// The last point that had the label.
    std::optional<std::size_t> last_seen{};

    [[nodiscard]] std::string at(std::size_t point) const;
  };

  void add_lines(PastedPoint& point, const CheckSettings& settings);
  void add_unread_results(const PointLines& lines, const CheckSettings& settings);
  /// With the inputs of the last point that gave any, unless it restates them.
  [[nodiscard]] PastedPoint with_earlier_lines(PastedPoint point, const PointLines& lines,
                                               const CheckSettings& settings) const;
  /// Returns whether it has changed.
  bool add_value(const LabelledValue& value, bool is_result);
  void add_momenta(const PastedPoint& point, const CheckSettings& settings);
  [[nodiscard]] std::vector<const Series*> columns(const CheckSettings& settings,
                                                   Claims& claims) const;
  [[nodiscard]] TextTable table_of(const std::vector<const Series*>& columns,
                                   const std::vector<std::size_t>& places,
                                   const CheckSettings& settings) const;
  void add_claims(const PastedPoint& first, const std::vector<std::size_t>& places,
                  const CheckSettings& settings, Claims& claims) const;

  /// The points that give inputs, by their places.
  std::map<std::size_t, PastedPoint> firsts_;
  /// The lines above the first point list MadGraph's parameters.
  bool has_model_ = false;
  /// What the labels of the first point's particles say.
  Options of_particles_;
  std::deque<Point> points_;
  std::vector<Series> series_;
  bool is_at_end_ = false;
  /// The most that any point has had so far, and one at least.
  std::size_t most_results_ = 1;
  std::vector<NumberedLine> unread_results_;
  std::size_t unread_lines_ = 0;
  NumberedLine first_unread_;
};

}  // namespace ttspin::detail
