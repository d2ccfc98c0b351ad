find_package(CLI11 2 REQUIRED)

# Everything but main(), so that the tests can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
list(REMOVE_ITEM sources main.cpp)
add_library(ttspin_commands STATIC ${sources})
target_link_libraries(ttspin_commands PUBLIC ttspin ttspin_internal)
ttspin_compile_together(ttspin_commands "[a-z]")
target_compile_options(ttspin_commands PRIVATE ${TTSPIN_LIGHTLY_OPTIMISED})
set_source_files_properties(scan_rows.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>
                            SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(ttspin_command main.cpp)
# Its slow copies of inline functions stay private, or the linker would use them everywhere.
target_compile_options(
  ttspin_command PRIVATE "$<IF:$<CXX_COMPILER_ID:GNU>,${TTSPIN_NOT_OPTIMISED};-fwhole-program,${TTSPIN_LIGHTLY_OPTIMISED}>")
target_link_libraries(ttspin_command PRIVATE ttspin_commands CLI11::CLI11)
set_target_properties(ttspin_command PROPERTIES OUTPUT_NAME ttspin
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
