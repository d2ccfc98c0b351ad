find_package(Catch2 REQUIRED)
find_package(Threads REQUIRED)

add_library(ttspin_test_support STATIC support/support.cpp)
target_include_directories(ttspin_test_support PUBLIC .)
target_link_libraries(ttspin_test_support PUBLIC ttspin ttspin_internal Threads::Threads)
target_compile_definitions(ttspin_test_support PUBLIC TTSPIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
if(Catch2_VERSION VERSION_LESS 3)
  target_sources(ttspin_test_support PRIVATE support/main.cpp)
  target_link_libraries(ttspin_test_support PUBLIC Catch2::Catch2)
else()
  target_link_libraries(ttspin_test_support PUBLIC Catch2::Catch2WithMain)
endif()

# Tests spend their time in the library, and would spend longer being optimised.
target_compile_options(ttspin_test_support PUBLIC $<$<CONFIG:Release>:-Og> $<$<CONFIG:None>:-O0>)

# One program for each layer. The label "core" marks those that need no command.
function(add_layer_tests layer label)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(test_${layer} ${sources})
  target_link_libraries(test_${layer} PRIVATE ttspin_test_support)
  add_test(NAME ${layer} COMMAND test_${layer} ${ARGN})
  set_tests_properties(${layer} PROPERTIES LABELS ${label})
endfunction()

foreach(layer numeric formulas evaluate physics amplitudes verify formats query)
  add_layer_tests(${layer} core)
endforeach()
# These files spend their time seeking explanations, and get a processor of their own.
add_layer_tests(check core "-#" "~[#pulls_test]~[#unread_test]~[#generators_test]")
add_test(NAME check_searches COMMAND test_check "-#" "[#pulls_test],[#unread_test],[#generators_test]")
set_tests_properties(check_searches PROPERTIES LABELS core)
add_layer_tests(project sources)

# The judge against seeded faults. docs/checking.md has the rates of a long run.
file(GLOB trial_sources CONFIGURE_DEPENDS trials/*.cpp)
add_executable(judge_trials ${trial_sources})
target_include_directories(judge_trials PRIVATE .)
target_link_libraries(judge_trials PRIVATE ttspin ttspin_internal)
target_compile_options(judge_trials PRIVATE $<$<CONFIG:Release>:-O1>)
add_test(NAME judge_trials COMMAND judge_trials 600)
add_test(NAME slip_trials COMMAND judge_trials slips 40)

# The directed search for the worst error. docs/method.md has the figures of a long run.
add_executable(accuracy_search search/families.cpp search/main.cpp)
target_include_directories(accuracy_search PRIVATE .)
target_link_libraries(accuracy_search PRIVATE ttspin)
target_compile_options(accuracy_search PRIVATE ${TTSPIN_LIGHTLY_OPTIMISED})
add_test(NAME accuracy_search COMMAND accuracy_search)

find_library(TTSPIN_QD_LIBRARY qd REQUIRED)
target_link_libraries(test_evaluate PRIVATE ${TTSPIN_QD_LIBRARY})

if(TTSPIN_BUILD_COMMAND)
  add_layer_tests(cli command)
  target_link_libraries(test_cli PRIVATE ttspin_commands)
  target_compile_definitions(test_cli PRIVATE TTSPIN_COMMAND="$<TARGET_FILE:ttspin_command>")
  add_dependencies(test_cli ttspin_command)
endif()

# The library inside programs that are built with other flags.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native has_native)
add_executable(test_native host/consumer.cpp)
target_link_libraries(test_native PRIVATE ttspin::core)
target_compile_options(test_native PRIVATE -ffp-contract=fast $<$<BOOL:${has_native}>:-march=native>)
add_test(NAME native_flags COMMAND test_native)
foreach(flag -Ofast -ffinite-math-only)
  add_test(NAME refuses${flag} COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 ${flag} -fsyntax-only -xc++
                                       "-I${PROJECT_SOURCE_DIR}/include"
                                       "${PROJECT_SOURCE_DIR}/include/ttspin/numeric/scalar.hpp")
  set_tests_properties(refuses${flag} PROPERTIES PASS_REGULAR_EXPRESSION "cannot keep its promises")
endforeach()
add_test(NAME refuses_cxx17 COMMAND ${CMAKE_CXX_COMPILER} -std=c++17 -fsyntax-only -xc++
         "-I${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/include/ttspin/ttspin.hpp")
set_tests_properties(refuses_cxx17 PROPERTIES PASS_REGULAR_EXPRESSION "ttspin needs C"
                     FAIL_REGULAR_EXPRESSION "error:.*error:")

add_test(NAME generated_docs COMMAND ttspin_generate_expansions --check
                                     "${PROJECT_SOURCE_DIR}/docs/expansions.md")
add_test(NAME generated_names COMMAND ttspin_generate_names --check "${PROJECT_SOURCE_DIR}/docs/names.md")

# Always compiled, so that it cannot rot; the preset "fuzz" links it.
add_library(fuzz_entry OBJECT fuzz/readers.cpp)
target_link_libraries(fuzz_entry PUBLIC ttspin ttspin_internal)
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(fuzz_readers)
  target_link_libraries(fuzz_readers PRIVATE fuzz_entry -fsanitize=fuzzer)
endif()
