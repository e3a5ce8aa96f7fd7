# The shared library as other programs meet it.
set(todays_headers ${PROJECT_SOURCE_DIR}/include)

function(add_library_suite name source headers)
  add_suite(${name} ${source} ../support/suite.c)
  target_link_libraries(${name} PRIVATE rtty-shared PkgConfig::CHECK PkgConfig::FFTW
                        Threads::Threads ${CMAKE_DL_LIBS} m)
  target_include_directories(${name} PRIVATE .. ${headers})
endfunction()

# test_NAME.c is the Check suite library.NAME.
file(GLOB suites CONFIGURE_DEPENDS test_*.c)
list(FILTER suites EXCLUDE REGEX "/test_release\\.c$")
foreach(source ${suites})
  string(REGEX REPLACE ".*/test_(.*)\\.c" "library.\\1" name ${source})
  add_library_suite(${name} ${source} ${todays_headers})
endforeach()

# test_release.c is built on the headers in each folder release-VERSION, as library.release-VERSION.
file(GLOB releases CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} release-*)
foreach(release ${releases})
  string(REGEX REPLACE "release-0\\.([0-9]+)\\..*" "\\1" minor ${release})
  add_library_suite(library.${release} test_release.c ${release})
  target_compile_definitions(library.${release} PRIVATE RELEASE_MINOR=${minor})
endforeach()

# scripts/test-install runs the examples against an installed library; these are for the lint.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/samples/*.c)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_executable(example-${name} ${source})
  target_include_directories(example-${name} PRIVATE ${todays_headers})
  target_link_libraries(example-${name} PRIVATE rtty-shared)
endforeach()

separate_arguments(target_flags UNIX_COMMAND "${CMAKE_C_FLAGS}")
add_test(NAME library.layout COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/check_layout.py
         ${todays_headers} ${CMAKE_C_COMPILER} ${target_flags})

# Python cannot load a library that is built for another processor, or for the sanitizers.
if(NOT CMAKE_CROSSCOMPILING AND NOT RTTY_SANITIZE)
  add_test(NAME library.python COMMAND python3 ${PROJECT_SOURCE_DIR}/samples/round_trip.py
           RYRY CQ DE N0CALL)
  set_tests_properties(library.python PROPERTIES
                       ENVIRONMENT LD_LIBRARY_PATH=$<TARGET_FILE_DIR:rtty-shared>
                       PASS_REGULAR_EXPRESSION "^rtty-tu ${PROJECT_VERSION}\nRYRY CQ DE N0CALL\n$")
  if(HAVE_NODELETE)
    add_test(NAME library.unloading COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/check_unloading.py
             ${pkgcfg_lib_FFTW_fftw3f} $<TARGET_FILE:rtty-shared>)
  endif()
endif()
