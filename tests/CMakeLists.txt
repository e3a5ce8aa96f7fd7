pkg_check_modules(CHECK IMPORTED_TARGET check)
if(NOT CHECK_FOUND)
  message(WARNING "Check is not installed, so the tests are not built: scripts/test installs it")
  return()
endif()

# This only ends a test that hangs. A cross build's tests run on an emulator, many times slower.
set(timeout_s 900)
if(CMAKE_CROSSCOMPILING)
  set(timeout_s 7200)
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test-support STATIC ${support_sources})
target_include_directories(test-support PUBLIC .)
target_link_libraries(test-support PUBLIC rtty-program PkgConfig::CHECK)

# add_suite(NAME SOURCE...)
function(add_suite name)
  add_executable(${name} ${ARGN})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${timeout_s}
                       ENVIRONMENT CK_DEFAULT_TIMEOUT=${timeout_s})
endfunction()

add_subdirectory(library)

# The other folders mirror those of src. dsp/test_tuner.c is the Check suite dsp.tuner.
file(GLOB_RECURSE suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
list(FILTER suites EXCLUDE REGEX "^library/")
foreach(source ${suites})
  string(REGEX REPLACE "(.*)/test_(.*)\\.c" "\\1/\\2" name ${source})
  string(REPLACE "/" "." name ${name})
  add_suite(${name} ${source})
  target_link_libraries(${name} PRIVATE test-support)
endforeach()
target_compile_definitions(cli.config.config
                           PRIVATE FIXTURES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/cli/fixtures")

# The benchmark: docs/performance.md says how to run it.
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.c)
if(bench_sources)
  add_executable(rtty-bench ${bench_sources})
  target_link_libraries(rtty-bench PRIVATE test-support)
endif()

# What scripts/events compares two builds by.
file(GLOB events_sources CONFIGURE_DEPENDS events/*.c)
add_executable(rtty-events ${events_sources})
target_link_libraries(rtty-events PRIVATE test-support)

# The command-line tests need GNU's utilities, and their stand-in serial port is made of Linux's.
if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

# cli/tools/NAME.c is a program that the command-line tests run.
file(GLOB tools CONFIGURE_DEPENDS cli/tools/*.c)
pkg_check_modules(SPANDSP IMPORTED_TARGET spandsp)
if(NOT SPANDSP_FOUND)
  message(WARNING "spandsp is not installed, so cli.caller_id will fail: scripts/test installs it")
  list(FILTER tools EXCLUDE REGEX "/spandsp-caller-id\\.c$")
endif()
foreach(source ${tools})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test-support)
endforeach()
if(SPANDSP_FOUND)
  target_link_libraries(spandsp-caller-id PRIVATE PkgConfig::SPANDSP)
endif()

# add_script(NAME SCRIPT [CASE...]). Those named live_* run in real time, so each runs alone.
function(add_script name)
  add_test(NAME ${name} COMMAND bash ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${timeout_s} ENVIRONMENT
                       "RTTY_TU=$<TARGET_FILE:rtty-tu>;RTTY_TOOLS=${CMAKE_CURRENT_BINARY_DIR}")
  if(name MATCHES "^cli\\.live_")
    set_tests_properties(${name} PROPERTIES RUN_SERIAL ON)
  endif()
endfunction()

# cli/test_NAME.sh is the test cli.NAME. A live one is labelled long, and the cases that it names
# in lines of "# Quick: CASE" are also the test cli.NAME.quick.
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.sh)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts})
foreach(script ${scripts})
  string(REGEX REPLACE ".*/test_(.*)\\.sh" "cli.\\1" name ${script})
  add_script(${name} ${script})
  if(name MATCHES "^cli\\.live_")
    set_tests_properties(${name} PROPERTIES LABELS long)
  endif()
  file(STRINGS ${script} cases REGEX "^# Quick: ")
  if(cases)
    list(TRANSFORM cases REPLACE "^# Quick: " "")
    add_script(${name}.quick ${script} ${cases})
    set_tests_properties(${name}.quick PROPERTIES LABELS quick)
  endif()
endforeach()
