#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "proofs/table_proof.hpp"
#include "ttspin/verify/verification.hpp"

namespace ttspin::cli {
namespace {

using Lines = std::vector<VerifiedFormula>;

std::string as_table(const Lines& lines, const std::vector<std::string>& velocities,
                     int min_digits) {
  std::string text = fmt::format("Digits of agreement at v = {}; {} are needed.\n",
                                 fmt::join(velocities, ", "), min_digits);
  std::string section;
  std::string failures;
  for (const VerifiedFormula& line : lines) {
    if (line.section != section) text += "\n" + (section = line.section) + "\n";
    text += fmt::format("  {:4}  {:30}{:6.1f}\n", line.passed ? "ok" : "FAIL", line.name,
                        fmt::join(line.digits, ""));
    if (!line.passed) failures += fmt::format("  {}: {}\n", line.section, line.name);
  }
  const auto passed = std::ranges::count(lines, true, &VerifiedFormula::passed);
  if (failures.empty()) return text + fmt::format("\nAll {} checks hold.\n", passed);
  return text + fmt::format("\n{} of {} checks fail:\n{}", std::ssize(lines) - passed, lines.size(),
                            failures);
}

std::string as_csv(const Lines& lines) {
  std::string text = "section,formula,least_digits,passed\n";
  for (const VerifiedFormula& line : lines) {
    text += fmt::format("\"{}\",\"{}\",{:.1f},{}\n", line.section, line.name,
                        std::ranges::min(line.digits), line.passed);
  }
  return text;
}

std::string as_json(const Lines& lines, const std::vector<std::string>& velocities,
                    int min_digits) {
  nlohmann::ordered_json report = {
      {"ttspin", version()}, {"v", velocities}, {"min_digits", min_digits}};
  for (const auto& [section, name, digits, passed] : lines) {
    report["checks"].push_back(
        {{"section", section}, {"formula", name}, {"digits", digits}, {"passed", passed}});
  }
  return report.dump(2) + '\n';
}

std::string as_table(const detail::TableProof& proof) {
  std::string text =
      "The error bounds in the tables of the coefficients, proven from the closed forms.\n\n" +
      fmt::format("        {:8}{:23}{:>8}\n", "kernel", "part", "bounds");
  std::string failures;
  std::size_t total = 0;
  for (const auto& [kernel, part, bounds, unproven, first] : proof) {
    text +=
        fmt::format("  {:4}  {:8}{:23}{:8}\n", unproven == 0 ? "ok" : "FAIL", kernel, part, bounds);
    total += bounds;
    if (unproven > 0) {
      failures += fmt::format("  {}, {}: {} of {}. The first is {}.\n", kernel, part, unproven,
                              bounds, first);
    }
  }
  return text + (failures.empty() ? fmt::format("\nAll {} bounds are proven.\n", total)
                                  : "\nThese bounds are not proven:\n" + failures);
}

std::string as_csv(const detail::TableProof& proof) {
  std::string text = "kernel,part,bounds,unproven,first_unproven\n";
  for (const auto& [kernel, part, bounds, unproven, first] : proof)
    text += fmt::format("{},\"{}\",{},{},\"{}\"\n", kernel, part, bounds, unproven, first);
  return text;
}

std::string as_json(const detail::TableProof& proof) {
  nlohmann::ordered_json report = {{"ttspin", version()}};
  for (const auto& [kernel, part, bounds, unproven, first] : proof) {
    report["tables"].push_back({{"kernel", kernel},
                                {"part", part},
                                {"bounds", bounds},
                                {"unproven", unproven},
                                {"first_unproven", first}});
  }
  return report.dump(2) + '\n';
}

int run_table_proof(Options options, Format format) {
  for (const char* name : {"method", "v", "min_digits"}) {
    if (take(options, name)) {
      throw refusal("{} belongs to the check of the formulas, and does not go with --tables",
                    flag_for(name));
    }
  }
  const detail::TableProof proof = detail::prove_tables(progress_line("verify"));
  write_whole(std::nullopt, format == Format::table ? as_table(proof)
                            : format == Format::csv ? as_csv(proof)
                                                    : as_json(proof));
  const auto is_proven = [](const detail::ProvenPart& part) { return part.unproven == 0; };
  return std::ranges::all_of(proof, is_proven) ? success : check_failed;
}

int run_verify(Options options) {
  const Format format = take_format(options, Format::table);
  if (take(options, "tables")) return run_table_proof(std::move(options), format);
  VerificationOptions settings;
  settings.min_digits =
      take_integer(options, "min_digits", 1, max_verification_digits).value_or(settings.min_digits);
  settings.printed = detail::parse_choice("method", take(options, "method").value_or("closed"),
                                          {"closed", "printed"}) == 1;
  if (const auto list = take(options, "v")) {
    settings.velocities.clear();
    for (const std::string& item : split(*list, ','))
      settings.velocities.push_back(parse_input(Input::v, item));
  }
  std::vector<std::string> velocities;
  for (const Decimal& v : settings.velocities) velocities.push_back(v.short_text());

  settings.progress = progress_line("verify");
  const Lines lines = verify_formulas(settings);
  settings.progress = nullptr;
  write_whole(std::nullopt,
              format == Format::table ? as_table(lines, velocities, settings.min_digits)
              : format == Format::csv ? as_csv(lines)
                                      : as_json(lines, velocities, settings.min_digits));
  return std::ranges::all_of(lines, &VerifiedFormula::passed) ? success : check_failed;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Every formula against first principles and known limits",
          "  ttspin verify\n"
          "  ttspin verify --method printed\n"
          "  ttspin verify --v 0.05,0.3,0.6,0.95 --min-digits 30\n"
          "  ttspin verify --tables",
          {{"--method", "NAME", "closed (the corrected formulas) or printed [closed]"},
           {"--v", "LIST", "Velocities from 0.001 to 0.9999995 [0.1,0.5,0.9]"},
           {"--min-digits", "N", "The pass mark, 1 to 40; the integration refines to match [25]"},
           {"--tables", "", "Instead, prove the error bounds in the library's tables"},
           {"--format", "NAME", "table, csv or json [table]"}},
          run_verify};
}

}  // namespace ttspin::cli
