find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
pybind11_add_module(_core NO_EXTRAS core.cpp checks.cpp events.cpp)
target_link_libraries(_core PRIVATE ttspin ttspin_internal)
