find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_path(TTSPIN_ARB_INCLUDE_DIR NAMES flint/arb.h arb.h REQUIRED)
find_path(TTSPIN_HWY_INCLUDE_DIR hwy/highway.h REQUIRED)

# For code inside the project that uses the private headers.
add_library(ttspin_core_internal INTERFACE)
target_include_directories(ttspin_core_internal INTERFACE . "${PROJECT_SOURCE_DIR}/include")
target_include_directories(ttspin_core_internal SYSTEM INTERFACE ${EIGEN3_INCLUDE_DIRS}
                           "${TTSPIN_ARB_INCLUDE_DIR}" "${TTSPIN_HWY_INCLUDE_DIR}")
target_compile_options(ttspin_core_internal INTERFACE -fno-strict-aliasing -fno-math-errno)
target_link_libraries(ttspin_core_internal INTERFACE ttspin::numerics)

# A library of the objects of these targets. As a subproject it is built only if it is linked.
function(ttspin_add_library name)
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_OBJECTS:\\0>")
  add_library(${name} ${ARGN})
  target_compile_features(${name} PUBLIC $<BUILD_INTERFACE:cxx_std_20>)
  target_include_directories(
    ${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  # A C or Fortran project does not link the C++ runtime by itself.
  target_link_libraries(${name} PUBLIC ttspin::numerics INTERFACE $<$<NOT:$<LINK_LANGUAGE:CXX>>:stdc++> m)
  set_target_properties(${name} PROPERTIES VERSION ${PROJECT_VERSION} LINKER_LANGUAGE CXX
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  if(NOT PROJECT_IS_TOP_LEVEL AND NOT TTSPIN_INSTALL)
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

# The core.

# The formulas in balls and series: all that the table generator needs.
set(exact_sources
    evaluate/expansion.cpp evaluate/guard_digits.cpp evaluate/table_bounds.cpp formulas/catalogue.cpp
    numeric/ball.cpp numeric/convert.cpp numeric/decimal.cpp numeric/environment.cpp
    numeric/interrupt.cpp numeric/log_series.cpp numeric/nearest.cpp)
ttspin_add_objects(ttspin_exact ttspin_core_internal SOURCES ${exact_sources} TOGETHER .)

foreach(kind double wide)
  add_custom_command(
    OUTPUT ${kind}_table_data.cpp COMMAND ttspin_generate_tables ${kind} ${kind}_table_data.cpp
    DEPENDS ttspin_generate_tables COMMENT "Generating the ${kind} tables from the formulas")
endforeach()
add_library(ttspin_tables OBJECT EXCLUDE_FROM_ALL double_table_data.cpp wide_table_data.cpp)
target_link_libraries(ttspin_tables PRIVATE ttspin_core_internal)
target_compile_options(ttspin_tables PRIVATE ${TTSPIN_NOT_OPTIMISED})

# The templates become fast in lanes once they are inlined and unrolled, and their long chains of
# dependent steps are interleaved. With a precompiled header GCC would ignore these options.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set(lane_options "")
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(lane_options -fpeel-loops -fschedule-insns -fsched-pressure)
elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  set(lane_options -mllvm -inline-threshold=100000)
endif()
set(lane_sources amplitudes/lane_points.cpp physics/batch.cpp)
ttspin_add_objects(ttspin_lanes ttspin_core_internal SOURCES ${lane_sources} OPTIONS ${lane_options})

ttspin_add_objects(
  ttspin_fast ttspin_core_internal
  SOURCES numeric/*.cpp formulas/*.cpp evaluate/*.cpp physics/*.cpp amplitudes/*.cpp
          instantiate/core.cpp version.cpp
  EXCEPT ${exact_sources} ${lane_sources})
target_precompile_headers(ttspin_fast PRIVATE ${TTSPIN_COMMON_HEADERS})
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS
                            TTSPIN_VERSION="${PROJECT_VERSION}")

ttspin_add_objects(ttspin_in_mpfr ttspin_core_internal SOURCES instantiate/in_mpfr.cpp verify/*.cpp
                   TOGETHER . OPTIONS ${TTSPIN_LIGHTLY_OPTIMISED})
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports this falsely inside the std::string of one of Boost's error messages.
  target_compile_options(ttspin_in_mpfr PRIVATE -Wno-array-bounds -Wno-stringop-overflow)
endif()

set(core_objects ttspin_exact ttspin_tables ttspin_lanes ttspin_fast ttspin_in_mpfr)
ttspin_add_library(ttspin_core ${core_objects})
set_target_properties(ttspin_core PROPERTIES EXPORT_NAME core)
add_library(ttspin::core ALIAS ttspin_core)

# The whole library. It holds the core too, so that -lttspin is enough.

if(TTSPIN_CORE_ONLY)
  return()
endif()
find_package(nlohmann_json 3 QUIET)
find_path(TTSPIN_FMT_INCLUDE_DIR fmt/core.h)
find_path(TTSPIN_ZLIB_INCLUDE_DIR zlib.h)
if(NOT (nlohmann_json_FOUND AND TTSPIN_FMT_INCLUDE_DIR AND TTSPIN_ZLIB_INCLUDE_DIR))
  if(PROJECT_IS_TOP_LEVEL OR TTSPIN_BUILD_COMMAND)
    message(FATAL_ERROR "ttspin needs zlib, fmt and nlohmann-json, and one of them is missing. "
                        "With -DTTSPIN_CORE_ONLY=ON it builds ttspin::core, which needs none.")
  endif()
  message(STATUS "ttspin: zlib, fmt or nlohmann-json is missing, so there is only ttspin::core")
  return()
endif()

add_library(ttspin_internal INTERFACE)
target_include_directories(ttspin_internal SYSTEM INTERFACE "${TTSPIN_ZLIB_INCLUDE_DIR}"
                           "${TTSPIN_FMT_INCLUDE_DIR}")
target_link_libraries(ttspin_internal INTERFACE ttspin_core_internal ttspin::text
                      nlohmann_json::nlohmann_json)

# What runs for each point, row or event.
set(for_each_row bindings/*.cpp formats/*.cpp query/enclosed_query.cpp query/instantiate.cpp query/rows.cpp)
ttspin_add_objects(ttspin_rows ttspin_internal SOURCES ${for_each_row} TOGETHER formats "(bindings|query)")

ttspin_add_objects(
  ttspin_judge ttspin_internal SOURCES proofs/*.cpp query/*.cpp check/*.cpp check/*/*.cpp sweeps/*.cpp
  EXCEPT query/enclosed_query.cpp query/instantiate.cpp query/rows.cpp
  TOGETHER query check/readers "check/(comparison|verdict)" check/explanations check/report
           "(check/[a-z_]+.cpp|sweeps|proofs)"
  OPTIONS ${TTSPIN_LIGHTLY_OPTIMISED})

ttspin_add_library(ttspin ${core_objects} ttspin_rows ttspin_judge)
target_link_libraries(ttspin PUBLIC ttspin::text)
add_library(ttspin::ttspin ALIAS ttspin)
