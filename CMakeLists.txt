cmake_minimum_required(VERSION 3.22)
project(ttspin VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "The O(alpha_s) spin density matrix of e+ e- -> t tbar, to any precision")

option(TTSPIN_CORE_ONLY "Build only ttspin::core" OFF)
option(TTSPIN_BUILD_COMMAND "Build the ttspin command" ${PROJECT_IS_TOP_LEVEL})
option(TTSPIN_BUILD_TESTS "Build the tests" OFF)
option(TTSPIN_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(TTSPIN_BUILD_PYTHON "Build the Python extension (pip does this)" OFF)
option(TTSPIN_INSTALL "Provide the install rules and the packages" ${PROJECT_IS_TOP_LEVEL})
option(TTSPIN_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
  # The hot loops are unrolled or in SIMD already; -O3 would only slow the build.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS ON) # float128 needs gnu++20
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Contraction would make results depend on the compiler's choices, and a project that fetches
# ttspin may have -Ofast among its flags.
add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wshadow;-fno-fast-math;-ffp-contract=off>"
                    $<$<BOOL:${TTSPIN_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports these falsely inside std::string and std::vector.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict;-Wno-free-nonheap-object>")
elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # Clang 19 reports this inside GCC 12's std::stable_sort.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wno-deprecated-declarations>")
endif()

include(GNUInstallDirs)
find_package(Boost 1.74 REQUIRED CONFIG)
include(cmake/dependencies.cmake)
include(cmake/compiling.cmake)
# Without its comparison operators, no proof can branch on an undecided ball by accident.
add_compile_definitions(TTSPIN_NO_BALL_OPERATORS)
add_subdirectory(src)
add_subdirectory(tools)

if(TTSPIN_BUILD_COMMAND AND TARGET ttspin)
  add_subdirectory(src/cli)
endif()
include(cmake/fortran.cmake)
ttspin_add_fortran_module("${PROJECT_SOURCE_DIR}/fortran/ttspin.f90")
if(TTSPIN_BUILD_PYTHON)
  add_subdirectory(python)
endif()
if(TTSPIN_INSTALL)
  include(cmake/install.cmake)
endif()
# Tests and benchmarks see the library as its users do.
set_directory_properties(PROPERTIES COMPILE_DEFINITIONS "")
if(TTSPIN_BUILD_TESTS)
  enable_testing()
  add_subdirectory(precision_tests)
endif()
if(TTSPIN_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
