#pragma once

#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace ttspin::tools {

/// The main() of a program that prints a page, or with --check FILE fails if that file is stale.
inline int print_or_check(int argc, char** argv, std::string (*make_page)()) noexcept try {
  const std::string page = make_page();
  if (argc == 1) return (std::cout << page).flush() ? 0 : 1;
  if (argc != 3 || std::string_view(argv[1]) != "--check")
    throw std::runtime_error("usage: [--check FILE]");
  std::ostringstream stored;
  stored << std::ifstream(argv[2]).rdbuf();
  if (stored.str() != page) throw std::runtime_error(std::string(argv[2]) + " is stale");
  return 0;
} catch (const std::exception& error) {
  std::cerr << argv[0] << ": " << error.what() << '\n';
  return 1;
}

}  // namespace ttspin::tools
