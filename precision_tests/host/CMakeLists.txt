# An installed ttspin, found through pkg-config, in a generator's usual Fortran set-up.
cmake_minimum_required(VERSION 3.22)
project(ttspin_host LANGUAGES C Fortran)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ttspin REQUIRED IMPORTED_TARGET ttspin)
pkg_get_variable(module_source ttspin fortran_source)

enable_testing()
add_executable(generator generator.f90 "${module_source}")
target_compile_options(generator PRIVATE -Ofast -ffpe-trap=invalid,zero,overflow -fdefault-integer-8
                                         -fdefault-real-8)
target_link_options(generator PRIVATE -Ofast)
target_link_libraries(generator PRIVATE PkgConfig::ttspin)
add_test(NAME generator COMMAND generator)
