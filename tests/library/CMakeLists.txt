# The shared library as other programs meet it. test_NAME.c is the Check suite library.NAME.
set(todays_headers ${PROJECT_SOURCE_DIR}/include)
set(released_headers ${CMAKE_CURRENT_SOURCE_DIR}/release-0.1.0)

file(GLOB suites CONFIGURE_DEPENDS test_*.c)
foreach(source ${suites})
  string(REGEX REPLACE ".*/test_(.*)\\.c" "library.\\1" name ${source})
  add_suite(${name} ${source} ../support/suite.c)
  target_link_libraries(${name} PRIVATE rtty-shared PkgConfig::CHECK PkgConfig::FFTW
                        Threads::Threads ${CMAKE_DL_LIBS} m)
  target_include_directories(${name} PRIVATE ..
    $<IF:$<STREQUAL:${name},library.release>,${released_headers},${todays_headers}>)
endforeach()

separate_arguments(target_flags UNIX_COMMAND "${CMAKE_C_FLAGS}")
add_test(NAME library.layout COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/check_layout.py
         ${released_headers} ${todays_headers} ${CMAKE_C_COMPILER} ${target_flags})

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
