# A compiled module belongs to one compiler, so ttspin::fortran is built in the project that uses
# it, if that project has enabled Fortran.
function(ttspin_add_fortran_module source)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(NOT "Fortran" IN_LIST languages OR TARGET ttspin_fortran OR NOT TARGET ttspin::ttspin)
    return()
  endif()
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/ttspin_modules")
  add_library(ttspin_fortran STATIC EXCLUDE_FROM_ALL "${source}")
  set_target_properties(ttspin_fortran PROPERTIES Fortran_MODULE_DIRECTORY "${modules}")
  target_include_directories(ttspin_fortran INTERFACE "${modules}")
  target_link_libraries(ttspin_fortran PUBLIC ttspin::ttspin)
  add_library(ttspin::fortran ALIAS ttspin_fortran)
endfunction()
