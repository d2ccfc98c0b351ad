# What a program that links the library needs. The installed package includes this file too.
if(NOT TARGET ttspin::numerics)
  find_path(TTSPIN_MPFR_INCLUDE_DIR mpfr.h REQUIRED)
  find_library(TTSPIN_MPFR_LIBRARY mpfr REQUIRED)
  find_library(TTSPIN_GMP_LIBRARY gmp REQUIRED)
  find_library(TTSPIN_FLINT_LIBRARY flint REQUIRED)
  find_library(TTSPIN_HWY_LIBRARY hwy REQUIRED)

  # Only <ttspin/multiprecision.hpp> needs Boost, so a program in C may go without it.
  if(NOT TTSPIN_BOOST_INCLUDE_DIR)
    find_package(Boost 1.74 QUIET CONFIG)
  endif()
  find_path(TTSPIN_BOOST_INCLUDE_DIR boost/multiprecision/mpfr.hpp
            HINTS ${Boost_INCLUDE_DIRS} ${TTSPIN_BOOST_HINT})

  # FLINT 3 contains Arb; before that it is a library of its own.
  find_path(TTSPIN_FLINT3_INCLUDE_DIR flint/arb.h)
  if(TTSPIN_FLINT3_INCLUDE_DIR)
    set(TTSPIN_ARB_LIBRARY "")
  else()
    find_library(TTSPIN_ARB_LIBRARY NAMES flint-arb arb REQUIRED)
  endif()

  set(TTSPIN_NUMERIC_LIBRARIES
      ${TTSPIN_ARB_LIBRARY} ${TTSPIN_FLINT_LIBRARY} ${TTSPIN_MPFR_LIBRARY} ${TTSPIN_GMP_LIBRARY}
      ${TTSPIN_HWY_LIBRARY} pthread)
  add_library(ttspin::numerics INTERFACE IMPORTED GLOBAL)
  target_include_directories(ttspin::numerics INTERFACE "${TTSPIN_MPFR_INCLUDE_DIR}")
  if(TTSPIN_BOOST_INCLUDE_DIR)
    target_include_directories(ttspin::numerics INTERFACE "${TTSPIN_BOOST_INCLUDE_DIR}")
  endif()
  target_link_libraries(ttspin::numerics INTERFACE ${TTSPIN_NUMERIC_LIBRARIES})

  # Boost's float128 needs GCC's quadmath, whose header clang does not find by itself.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_link_libraries(ttspin::numerics INTERFACE quadmath)
    list(APPEND TTSPIN_NUMERIC_LIBRARIES quadmath)
    if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
      execute_process(
        COMMAND "${CMAKE_CXX_COMPILER}" -print-libgcc-file-name
        OUTPUT_VARIABLE ttspin_libgcc OUTPUT_STRIP_TRAILING_WHITESPACE)
      get_filename_component(ttspin_gcc_dir "${ttspin_libgcc}" DIRECTORY)
      target_compile_options(ttspin::numerics INTERFACE
                             "$<$<COMPILE_LANGUAGE:CXX>:-idirafter${ttspin_gcc_dir}/include>")
    endif()
  endif()
endif()

# What ttspin::ttspin needs beyond the core. Where that is missing, only a program that links it
# fails, and CMake's message names the target below.
if(NOT TARGET ttspin::text)
  find_library(TTSPIN_ZLIB_LIBRARY z)
  find_library(TTSPIN_FMT_LIBRARY fmt)
  add_library(ttspin::text INTERFACE IMPORTED GLOBAL)
  if(TTSPIN_ZLIB_LIBRARY AND TTSPIN_FMT_LIBRARY)
    target_link_libraries(ttspin::text INTERFACE ${TTSPIN_ZLIB_LIBRARY} ${TTSPIN_FMT_LIBRARY})
  else()
    target_link_libraries(ttspin::text INTERFACE ttspin::needs_zlib_and_fmt_unless_you_link_ttspin_core)
  endif()
endif()
