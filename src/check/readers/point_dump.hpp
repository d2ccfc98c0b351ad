// Many pasted points in one file, as a table with a row for each.
#pragma once

#include "check/readers/point_lines.hpp"

namespace ttspin::detail {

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
