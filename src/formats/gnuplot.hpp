#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ttspin::detail {

inline constexpr std::string_view gnuplot_missing =
    "gnuplot is not installed (on Debian: apt-get install gnuplot-nox)";

/// The opening lines of every plot: an SVG terminal, and the common style.
std::string plot_style(int width, int height);

/// Runs gnuplot on a script that sets no output file, and returns the picture; nothing if there is
/// no gnuplot. No shell is involved. Throws if gnuplot fails.
std::optional<std::string> draw(std::string_view script);
/// The same for a picture that was asked for: it throws if there is no gnuplot.
std::string drawn(std::string_view script);

}  // namespace ttspin::detail
