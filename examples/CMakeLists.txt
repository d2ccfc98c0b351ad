# A project of its own. It uses an installed ttspin, or with -DTTSPIN_GIT=URL fetches one.
cmake_minimum_required(VERSION 3.22)
project(ttspin_examples LANGUAGES C CXX Fortran)

if(TTSPIN_GIT)
  include(FetchContent)
  FetchContent_Declare(ttspin GIT_REPOSITORY "${TTSPIN_GIT}" GIT_TAG HEAD)
  FetchContent_MakeAvailable(ttspin)
else()
  find_package(ttspin 0.1 REQUIRED) # any later version serves
endif()

enable_testing()
function(add_example source library)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${library})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_example(cpp/spin_matrix.cpp ttspin::ttspin)
add_example(cpp/audit_formula.cpp ttspin::core)
add_example(c/observables.c ttspin::ttspin)
add_example(fortran/check_formula.f90 ttspin::fortran)
