find_package(nlohmann_json 3 REQUIRED)
find_path(TTSPIN_FMT_INCLUDE_DIR fmt/core.h REQUIRED)
find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_path(TTSPIN_ARB_INCLUDE_DIR NAMES flint/arb.h arb.h REQUIRED)
find_path(TTSPIN_HWY_INCLUDE_DIR hwy/highway.h REQUIRED)
find_path(TTSPIN_ZLIB_INCLUDE_DIR zlib.h REQUIRED)

# For code inside the project that uses the private headers.
add_library(ttspin_internal INTERFACE)
target_include_directories(ttspin_internal INTERFACE . "${PROJECT_SOURCE_DIR}/include")
target_include_directories(
  ttspin_internal SYSTEM INTERFACE ${EIGEN3_INCLUDE_DIRS}
  "${TTSPIN_ARB_INCLUDE_DIR}" "${TTSPIN_HWY_INCLUDE_DIR}" "${TTSPIN_ZLIB_INCLUDE_DIR}"
  "${TTSPIN_FMT_INCLUDE_DIR}")
target_compile_options(ttspin_internal INTERFACE -fno-strict-aliasing -fno-math-errno)
target_link_libraries(ttspin_internal INTERFACE ttspin::numerics nlohmann_json::nlohmann_json)

# Reading these is a third of the time that most files take to compile.
set(TTSPIN_COMMON_HEADERS
    <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <numbers> <optional> <set>
    <span> <sstream> <string> <vector> <fmt/core.h> CACHE INTERNAL "")

# Compiles the sources that match a pattern as one file, for each pattern. That shortens
# the first build, since they instantiate the same templates. Their private names must differ.
# -DCMAKE_UNITY_BUILD=OFF compiles each file alone.
function(ttspin_compile_together target)
  if(DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(pattern ${ARGN})
    set(group ${sources})
    list(FILTER group INCLUDE REGEX "^${pattern}")
    string(MAKE_C_IDENTIFIER "${pattern}" name)
    set_source_files_properties(${group} PROPERTIES UNITY_GROUP ${name})
  endforeach()
endfunction()

# The formulas in balls and series: all that the table generator needs.
set(exact_sources
    evaluate/expansion.cpp evaluate/guard_digits.cpp evaluate/table_bounds.cpp formulas/catalogue.cpp
    numeric/ball.cpp numeric/convert.cpp numeric/decimal.cpp numeric/environment.cpp
    numeric/exact_series.cpp numeric/interrupt.cpp numeric/log_series.cpp)
add_library(ttspin_exact OBJECT ${exact_sources})
target_link_libraries(ttspin_exact PUBLIC ttspin_internal)

foreach(kind double wide)
  add_custom_command(
    OUTPUT ${kind}_table_data.cpp COMMAND ttspin_generate_tables ${kind} ${kind}_table_data.cpp
    DEPENDS ttspin_generate_tables COMMENT "Generating the ${kind} tables from the formulas")
endforeach()
add_library(ttspin_tables OBJECT double_table_data.cpp wide_table_data.cpp)
target_link_libraries(ttspin_tables PRIVATE ttspin_internal)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     numeric/*.cpp formulas/*.cpp evaluate/*.cpp physics/*.cpp amplitudes/*.cpp
     verify/*.cpp support/*.cpp formats/*.cpp query/*.cpp check/*.cpp check/*/*.cpp
     sweeps/*.cpp instantiate/*.cpp bindings/*.cpp)
list(REMOVE_ITEM sources ${exact_sources})
add_library(ttspin ${sources} $<TARGET_OBJECTS:ttspin_exact> $<TARGET_OBJECTS:ttspin_tables>)
add_library(ttspin::ttspin ALIAS ttspin)
target_precompile_headers(ttspin PRIVATE ${TTSPIN_COMMON_HEADERS})
ttspin_compile_together(
  ttspin check/readers check/comparison check/verdict check/explanations check/report
  "check/[a-z_]+.cpp" formats query verify sweeps bindings)
target_compile_features(ttspin PUBLIC $<BUILD_INTERFACE:cxx_std_20>)
set_source_files_properties(query/query.cpp PROPERTIES COMPILE_DEFINITIONS
                            TTSPIN_VERSION="${PROJECT_VERSION}")
target_include_directories(
  ttspin PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(ttspin PUBLIC ttspin::numerics PRIVATE $<BUILD_INTERFACE:ttspin_internal>)
# A C or Fortran project does not link the C++ runtime by itself.
target_link_libraries(ttspin INTERFACE $<$<NOT:$<LINK_LANGUAGE:CXX>>:stdc++> m)
set_target_properties(ttspin PROPERTIES VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The templates become fast in lanes once they are inlined and unrolled, and their long chains of
# dependent steps are interleaved. With a precompiled header GCC would ignore these options.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set(lane_options "")
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(lane_options -fpeel-loops -fschedule-insns -fsched-pressure)
elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  set(lane_options -mllvm -inline-threshold=100000)
endif()
set_source_files_properties(amplitudes/lane_points.cpp physics/batch.cpp PROPERTIES
                            COMPILE_OPTIONS "${lane_options}" SKIP_PRECOMPILE_HEADERS ON)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports this falsely inside the std::string of one of Boost's error messages.
  set_source_files_properties(verify/check_loop.cpp PROPERTIES COMPILE_OPTIONS
                              "-Wno-array-bounds;-Wno-stringop-overflow")
endif()
