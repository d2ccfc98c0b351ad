# What keeps the first build short.

# Reading these is a third of the time that most files take to compile.
set(TTSPIN_COMMON_HEADERS
    <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <numbers> <optional> <set>
    <span> <sstream> <string> <vector>)

# Compiles the sources that match a pattern as one file, for each pattern, since they instantiate
# the same templates. Their private names must differ. -DCMAKE_UNITY_BUILD=OFF compiles each alone.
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

# For code that runs seldom, or that spends its time in other code.
set(TTSPIN_LIGHTLY_OPTIMISED $<$<CONFIG:Release>:-O1>)
set(TTSPIN_NOT_OPTIMISED $<$<CONFIG:Release>:-O0>)

# ttspin_add_objects(NAME NEEDS SOURCES patterns... [EXCEPT files...] [TOGETHER patterns...]
#                    [OPTIONS flags...])
# The objects are built only for a library that holds them. NEEDS is the target for their headers.
function(ttspin_add_objects name needs)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "" "SOURCES;EXCEPT;TOGETHER;OPTIONS")
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${given_SOURCES})
  list(REMOVE_ITEM sources "" ${given_EXCEPT})
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(${name} PUBLIC ${needs})
  target_compile_options(${name} PRIVATE ${given_OPTIONS})
  ttspin_compile_together(${name} ${given_TOGETHER})
endfunction()
