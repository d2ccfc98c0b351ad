add_executable(ttspin_generate_tables generate_tables.cpp)
target_link_libraries(ttspin_generate_tables PRIVATE ttspin_exact)

if(TTSPIN_BUILD_TESTS)
  add_executable(ttspin_generate_expansions generate_expansions.cpp)
  target_link_libraries(ttspin_generate_expansions PRIVATE ttspin_exact)
  add_executable(ttspin_generate_names generate_names.cpp)
  target_link_libraries(ttspin_generate_names PRIVATE ttspin ttspin_internal)
endif()
