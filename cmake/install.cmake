include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/ttspin")

install(TARGETS ttspin EXPORT ttspinTargets)
install(DIRECTORY include/ttspin TYPE INCLUDE)
install(FILES fortran/ttspin.f90 DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ttspin")
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)
if(TTSPIN_BUILD_COMMAND)
  install(TARGETS ttspin_command)
  if(BUILD_SHARED_LIBS)
    set_target_properties(ttspin_command PROPERTIES INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
  endif()
endif()

install(EXPORT ttspinTargets NAMESPACE ttspin:: DESTINATION "${package_dir}")
configure_package_config_file(cmake/ttspinConfig.cmake.in ttspinConfig.cmake
                              INSTALL_DESTINATION "${package_dir}" PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(ttspinConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/ttspinConfig.cmake" "${PROJECT_BINARY_DIR}/ttspinConfigVersion.cmake"
              cmake/dependencies.cmake cmake/fortran.cmake DESTINATION "${package_dir}")

# Relative to the file itself, so that the installation can move.
file(RELATIVE_PATH pc_to_includedir "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN TTSPIN_NUMERIC_LIBRARIES " " pc_libraries)
configure_file(cmake/ttspin.pc.in ttspin.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/ttspin.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The ttspin developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
      "libboost-dev, libmpfr-dev, libflint-dev (>= 3) | libflint-arb-dev, libflint-dev, libhwy-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
  include(CPack)
endif()
