// Holds the includes to the layers that docs/architecture.md lists.
#include <filesystem>
#include <fstream>
#include <regex>

#include "support/support.hpp"

namespace ttspin::test {
namespace {

namespace fs = std::filesystem;
using Layers = std::vector<std::string>;

std::vector<std::string> matches_in(const fs::path& file, const std::regex& pattern) {
  std::vector<std::string> found;
  std::ifstream in(file);
  std::smatch match;
  for (std::string line; std::getline(in, line);) {
    if (std::regex_search(line, match, pattern)) found.push_back(match[1]);
  }
  return found;
}

/// The layers, and after them the judge's steps.
Layers documented() {
  return matches_in(fs::path(TTSPIN_SOURCE_DIR) / "docs/architecture.md",
                    std::regex(R"(^\| `([a-z/]+)` \|)"));
}

/// For a path as an #include spells it.
std::string layer_of(std::string path, const Layers& layers) {
  if (path.starts_with("ttspin/")) path.erase(0, std::string("ttspin/").size());
  const std::map<std::string, std::string> at_the_top = {{"version", "numeric"},
                                                         {"core", "verify"},
                                                         {"core_multiprecision", "verify"},
                                                         {"ttspin", "adapters"},
                                                         {"multiprecision", "adapters"}};
  if (path.find('/') == std::string::npos) return at_the_top.at(fs::path(path).stem());
  const std::string folder = fs::path(path).parent_path();
  return std::ranges::count(layers, folder) > 0 ? folder : "not in the manual: " + folder;
}

/// Calls visit(path, what it includes) for each source and header.
void for_each_include(const std::function<void(const std::string&, const std::string&)>& visit) {
  const std::regex include(R"(^#include ([<"][^ ]*)[>"])");
  for (const char* top : {"src", "include"}) {
    const fs::path root = fs::path(TTSPIN_SOURCE_DIR) / top;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root)) {
      const fs::path& file = entry.path();
      if (file.extension() != ".cpp" && file.extension() != ".hpp") continue;
      for (const std::string& included : matches_in(file, include))
        visit(file.lexically_relative(root), included);
    }
  }
}

}  // namespace

TEST_CASE("each layer includes only those above it") {
  const Layers layers = documented();
  const auto place = [&](const std::string& layer) { return std::ranges::find(layers, layer); };
  const auto is_step = [](const std::string& layer) { return layer.starts_with("check/"); };
  int count = 0;
  for_each_include([&](const std::string& file, const std::string& included) {
    if (!included.starts_with('"')) return;
    ++count;
    std::string own = layer_of(file, layers);
    std::string other = layer_of(included.substr(1), layers);
    CAPTURE(file, included, own, other);
    REQUIRE(place(own) != layers.end());
    if (is_step(own) && other == "check") {
      // A step knows the settings and the public reports, but not who calls it.
      CHECK((included.starts_with("\"ttspin/") || included == "\"check/settings.hpp"));
      return;
    }
    if (is_step(own) != is_step(other)) (is_step(own) ? own : other) = "check";
    CHECK(place(other) <= place(own));
  });
  CHECK(count > 500);
}

TEST_CASE("the core includes no library for text, and one header includes FLINT") {
  const Layers layers = documented();
  const auto end_of_core = std::ranges::find(layers, "support");
  const std::regex for_text("^<(fmt/|nlohmann/|zlib|CLI/)");
  const std::regex of_flint("^<(flint/|arb|acb)");
  for_each_include([&](const std::string& file, const std::string& included) {
    CAPTURE(file, included);
    if (std::ranges::find(layers, layer_of(file, layers)) < end_of_core)
      CHECK(!std::regex_search(included, for_text));
    if (std::regex_search(included, of_flint)) CHECK(file == "numeric/flint.hpp");
  });
}

}  // namespace ttspin::test
