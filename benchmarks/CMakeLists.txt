find_package(benchmark REQUIRED)
find_package(GSL REQUIRED)
add_executable(ttspin_bench main.cpp batch_cases.cpp cases.cpp dilog_cases.cpp matrix_cases.cpp
                            point_cases.cpp summary.cpp)
target_link_libraries(ttspin_bench PRIVATE ttspin_commands benchmark::benchmark GSL::gsl)
target_compile_definitions(ttspin_bench PRIVATE TTSPIN_PLOT="${PROJECT_BINARY_DIR}/bench.svg")
set_target_properties(ttspin_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
