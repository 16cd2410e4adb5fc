# Installation, the relocatable CMake and pkg-config packages, and CPack.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ctlfo)

install(TARGETS ctlfo_shared ctlfo_static EXPORT ctlfo-targets)
install(DIRECTORY include/ctlfo TYPE INCLUDE)
install(EXPORT ctlfo-targets NAMESPACE ctlfo:: DESTINATION ${package_dir})
write_basic_package_version_file(ctlfo-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/ctlfo-config.cmake ${PROJECT_BINARY_DIR}/ctlfo-config-version.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH CTLFO_PC_TO_PREFIX /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
if(CTLFO_WITH_GMP)
  set(CTLFO_PC_GMP "-lgmp ")
endif()
configure_file(cmake/ctlfo.pc.in ctlfo.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ctlfo.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs data examples TYPE DOC)
if(CTLFO_BUILD_CLI)
  install(TARGETS ctlfo)
  install(FILES packaging/ctlfo.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES packaging/ctlfo.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ctlfo)
endif()

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The ctlfo authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
