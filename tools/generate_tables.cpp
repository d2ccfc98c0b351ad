// Writes the tables from the closed forms. The build runs it, so they cannot fall behind.
#include <filesystem>
#include <fstream>
#include <iostream>

#include "double_tables.hpp"
#include "function_tables.hpp"
#include "wide_tables.hpp"

namespace ttspin::tools {
namespace {

void generate(bool wide, const std::filesystem::path& target) {
  const std::string body = wide ? wide_table_text() : double_table_text() + function_table_text();
  const std::filesystem::path partial = target.string() + ".partial";
  std::ofstream out(partial);
  out.exceptions(std::ios::failbit | std::ios::badbit);
  out << "// Written by tools/generate_tables.cpp. The headers below give the intervals, the "
         "layout\n"
         "// and the errors.\n#pragma GCC diagnostic ignored \"-Wmissing-braces\"\n";
  for (const char* header : {"evaluate/double_kernel", "evaluate/wide_kernel",
                             "numeric/dilog_table", "numeric/double_double"})
    out << "#include \"" << header << ".hpp\"\n";
  out << "namespace ttspin::detail {\n" << body << "}\n";
  out.close();
  std::filesystem::rename(partial, target);
}

}  // namespace
}  // namespace ttspin::tools

int main(int argc, char** argv) try {
  const std::string_view kind = argc == 3 ? argv[1] : "";
  if (kind != "double" && kind != "wide") throw std::runtime_error("usage: double|wide FILE");
  ttspin::tools::generate(kind == "wide", argv[2]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "generate_tables: " << error.what() << '\n';
  return 1;
}
