#include "support/support.hpp"

#include <hwy/targets.h>

#include <fstream>
#include <sstream>

namespace ttspin::test {

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::domain_error& error) {
    return error.what();
  }
  return "";
}

bool contains(const std::string& text, std::string_view part) {
  REQUIRE(!part.empty());  // Every text contains that.
  const bool found = text.find(part) != std::string::npos;
  if (!found) UNSCOPED_INFO("no '" << part << "' in: " << text.substr(0, 2000));
  return found;
}

std::string data_path(const std::string& name) {
  return TTSPIN_SOURCE_DIR "/precision_tests/data/" + name;
}

std::string content_of(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path).rdbuf();
  return content.str();
}

std::string gzipped(const std::string& content) {
  const ScratchDirectory scratch;
  REQUIRE(std::system(("gzip '" + scratch.write("file", content) + "'").c_str()) == 0);
  return content_of(scratch / "file.gz");
}

std::vector<std::vector<std::string>> data_rows(const std::string& name) {
  std::vector<std::vector<std::string>> rows;
  std::ifstream file(data_path(name));
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  REQUIRE(rows.size() > 1);
  rows.erase(rows.begin());
  return rows;
}

std::vector<std::vector<std::string>> reference_coefficients_at(const std::string& input) {
  auto rows = data_rows("coefficients.csv");
  std::erase_if(rows, [&](const auto& row) { return row[1] != input; });
  REQUIRE(rows.size() == coefficient_count);
  return rows;
}

void on_every_simd_target(const std::function<void()>& action) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    INFO("SIMD target " << hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    action();
  }
  hwy::SetSupportedTargetsForTest(0);
}

ScratchDirectory::ScratchDirectory() {
  std::string pattern = std::filesystem::temp_directory_path() / "ttspin-test-XXXXXX";
  REQUIRE(mkdtemp(pattern.data()) != nullptr);
  path_ = pattern;
}

ScratchDirectory::~ScratchDirectory() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchDirectory::write(const std::string& name, const std::string& content) const {
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

}  // namespace ttspin::test
