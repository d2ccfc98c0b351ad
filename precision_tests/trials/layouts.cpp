#include <fmt/core.h>

#include "formats/text_file.hpp"
#include "trials/trial.hpp"

namespace ttspin::test {
namespace {

using detail::joined;
using Cells = std::vector<std::string>;
using Kind = Sheet::Kind;

std::string digits_of(double x, const Printing& printing) {
  if (!printing.is_cut_off) return fmt::format("{:.{}e}", x, printing.digits - 1);
  std::string text = fmt::format("{:.25e}", x);
  const std::size_t end = text.find('.') + printing.digits;
  return text.erase(end, text.find('e') - end);
}

/// The header first.
std::vector<Cells> cells_of(const Sheet& sheet, const Printing& printing, std::size_t error_style,
                            bool has_short_momenta, Random& random) {
  std::vector<Cells> rows = {sheet.input_names};
  const bool is_noisy = printing.noise > 0;
  for (const std::string& name : sheet.result_names) {
    rows[0].push_back(name);
    if (is_noisy && error_style == 0) rows[0].emplace_back("error");
    if (is_noisy && error_style == 1) rows[0].insert(rows[0].end(), {"err+", "err-"});
  }
  for (std::size_t row = 0; row < sheet.inputs.size(); ++row) {
    Cells& cells = rows.emplace_back();
    for (const double x : sheet.inputs[row])
      cells.push_back(has_short_momenta ? fmt::format("{:.8g}", x) : fmt::format("{}", x));
    for (std::size_t i = 0; i < sheet.result_names.size(); ++i) {
      const double sigma = printing.noise * sheet.scales[row][i];
      const std::string value =
          digits_of(sheet.results[row][i] + sigma * random.normal(), printing);
      const std::string error = fmt::format("{:.2e}", sigma);
      cells.push_back(is_noisy && error_style == 2 ? fmt::format("{}+-{}", value, error) : value);
      if (is_noisy && error_style < 2) cells.insert(cells.end(), error_style + 1, error);
    }
  }
  return rows;
}

std::string lines_of(const std::vector<Cells>& rows, const std::string& open,
                     const std::string& separator, const std::string& close) {
  std::string text;
  for (const Cells& cells : rows) text.append(open).append(joined(cells, separator)).append(close);
  return text;
}

std::string as_latex(std::vector<Cells> rows) {
  for (std::size_t row = 1; row < rows.size(); ++row) {
    for (std::string& cell : rows[row]) {
      Cells parts = detail::split(detail::replaced(cell, "+-", "|"), '|');
      for (std::string& part : parts) {
        if (part.find('e') != std::string::npos)
          part = detail::replaced(part, "e", "\\times10^{") + "}";
      }
      cell = "$" + joined(parts, " \\pm ") + "$";
    }
  }
  return "\\begin{tabular}{cc}\n\\hline\n" + lines_of(rows, "", " & ", " \\\\\n") +
         "\\hline\n\\end{tabular}\n";
}

/// The first input stands in a comment above each row.
std::string as_blocks(std::vector<Cells> rows) {
  const std::string name = rows[0][0];
  std::string text;
  for (Cells& cells : rows) {
    if (&cells != rows.data())
      text += fmt::format("# {} = {}\n# {}\n{}\n\n\n", name, cells[0], joined(rows[0], " "),
                          joined({cells.begin() + 1, cells.end()}, " "));
    cells.erase(cells.begin());
  }
  return text;
}

/// An object for each row, with each value as a string if it has an error.
std::string as_json(const std::vector<Cells>& rows) {
  Cells objects;
  for (std::size_t row = 1; row < rows.size(); ++row) {
    Cells members;
    for (std::size_t i = 0; i < rows[0].size(); ++i) {
      const std::string& cell = rows[row][i];
      const char* quote = cell.find("+-") == std::string::npos ? "" : "\"";
      members.push_back(fmt::format("\"{0}\":{1}{2}{1}", rows[0][i], quote, cell));
    }
    objects.push_back("{" + joined(members, ",") + "}");
  }
  return "[" + joined(objects, ",\n") + "]";
}

/// As pandas prints it, in chunks of three columns.
std::string as_frame(const std::vector<Cells>& rows) {
  std::string text;
  for (std::size_t first = 0; first < rows[0].size(); first += 3) {
    const std::size_t end = std::min(first + 3, rows[0].size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      text += fmt::format("{:4}", row == 0 ? "" : std::to_string(row + 4));
      for (std::size_t i = first; i < end; ++i) text += fmt::format("{:>36}", rows[row][i]);
      text += row == 0 && end < rows[0].size() ? "  \\\n" : "\n";
    }
    text += '\n';
  }
  return text;
}

std::string as_records(std::vector<Cells> rows, const std::string& separator) {
  for (std::size_t row = 1; row < rows.size(); ++row) {
    for (std::size_t i = 0; i < rows[0].size(); ++i) rows[row][i].insert(0, rows[0][i] + " = ");
  }
  rows.erase(rows.begin());
  return lines_of(rows, " ", separator, "\n");
}

std::string as_transposed(const std::vector<Cells>& rows) {
  std::vector<Cells> columns(rows[0].size());
  for (const Cells& cells : rows) {
    for (std::size_t i = 0; i < cells.size(); ++i) columns[i].push_back(cells[i]);
  }
  return lines_of(columns, "", " & ", " \\\\\n");
}

/// Fortran's fields, in which a minus sign takes the place of the space.
std::string as_touching(const std::vector<Cells>& rows) {
  std::vector<Cells> pointed(rows.begin() + 1, rows.end());
  for (Cells& cells : pointed) {
    for (std::string& cell : cells)
      cell += cell.find_first_of(".e") == std::string::npos ? "." : "";
  }
  std::string text = joined(rows[0], " ") + '\n';
  for (const Cells& cells : pointed) {
    for (const std::string& cell : cells)
      text += (cell.starts_with('-') && cell.find('.') != std::string::npos ? "" : " ") + cell;
    text += '\n';
  }
  return text;
}

std::string as_point(const std::vector<Cells>& rows, Random& random) {
  const std::size_t particles = std::ranges::count(rows[0], "p5_E") + 4;
  const Cells labels = std::array<Cells, 3>{
      {{"", "", "", "", ""},
       {"e- ", "e+ ", "t ", "t~ ", "g "},
       {"1 11 ", "2 -11 ", "3 6 ", "4 -6 ",
        "5 21 "}}}.at(random.below(3));
  std::string text;
  for (std::size_t i = 0; i < particles; ++i)
    text += labels[i] + joined({rows[1].begin() + 4 * i, rows[1].begin() + 4 * i + 4}, " ") + '\n';
  for (std::size_t i = 4 * particles; i < rows[0].size(); ++i) {
    const bool is_tree = rows[0][i] == "born_00" || rows[0][i] == "real_00";
    text += (is_tree ? std::array{"ME", "Tree", "LO", "|M|^2"}.at(random.below(4)) : rows[0][i]) +
            std::array{" = ", ": ", " "}.at(random.below(3)) + rows[1][i] + '\n';
  }
  return text;
}

/// Of cos_min, cos_max, sigma and error.
PrintedSheet as_histogram(std::vector<Cells> rows, std::size_t format) {
  rows.erase(rows.begin());
  const Options told = {{"rename", "value=sigma_fb"}};
  if (format == 0)
    return {
        "HwU",
        "<histogram> 8 \"cos |X_AXIS@LIN\"\n" + lines_of(rows, " ", " ", "\n") + "<\\histogram>\n",
        told};
  for (Cells& cells : rows) {
    if (format == 1) cells[3] = fmt::format("{:.6e}", square(std::stod(cells[3])));
    cells.push_back(cells[3]);
  }
  const std::string type = format == 1 ? "YODA_HISTO1D_V2" : "HISTO1D";
  return {format == 1 ? "YODA" : "Rivet",
          fmt::format("BEGIN {0} /A/cos\nPath: /A/cos\n{1}END {0}\n", type,
                      lines_of(rows, "", "\t", "\n")),
          told};
}

}  // namespace

PrintedSheet printed(const Sheet& sheet, const Printing& printing, Random& random) {
  const bool has_momenta = sheet.kind >= Kind::momenta;
  if (sheet.kind == Kind::bins && printing.noise > 0 && random.below(2) == 0) {
    const std::size_t format = random.below(3);
    Sheet stored = sheet;
    // Rivet's flat form holds heights.
    for (std::size_t row = 0; format == 2 && row < sheet.inputs.size(); ++row) {
      for (auto* values : {&stored.results, &stored.scales})
        (*values)[row][0] /= sheet.inputs[row][1] - sheet.inputs[row][0];
    }
    return as_histogram(cells_of(stored, printing, 0, false, random), format);
  }
  const std::size_t error_style = random.below(3);
  const std::vector<Cells> rows =
      cells_of(sheet, printing, error_style, has_momenta && random.below(3) == 0, random);
  if (sheet.kind == Kind::point) return {"point", as_point(rows, random), {}};
  switch (random.below(has_momenta ? 3 : 12)) {
    case 0:
      return {"spaces", "# " + lines_of(rows, "", "  ", "\n"), {}};
    case 1:
      return {"CSV", lines_of(rows, "", ",", "\r\n"), {}};
    case 2:
      return {"tabs", "My results\n" + lines_of(rows, "", "\t", "\n") + "done\n", {}};
    case 3:
      return {"Markdown", lines_of(rows, "| ", " | ", " |\n"), {}};
    case 4:
      return {"LaTeX", as_latex(rows), {}};
    case 5:
      return {"list", "{" + lines_of(rows, "{", ", ", "},\n") + "}", {}};
    case 6:
      // An object cannot hold the name "error" twice.
      return {"JSON", as_json(cells_of(sheet, printing, 2, false, random)), {}};
    case 7:
      return {"frame", as_frame(rows), {}};
    case 8:
      return {"records", as_records(rows, random.below(2) == 0 ? "  " : "\n"), {}};
    case 9:
      return {"transposed", as_transposed(rows), {}};
    case 10:
      return {"touching", as_touching(rows), {}};
    default:
      return {"blocks", as_blocks(rows), {}};
  }
}

}  // namespace ttspin::test
