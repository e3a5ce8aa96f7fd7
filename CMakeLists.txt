cmake_minimum_required(VERSION 3.19)
project(rtty-tu VERSION 0.3.0 LANGUAGES C
        DESCRIPTION "Radioteletype terminal unit, AFSK modem and Morse keyer")

option(BUILD_TESTING "Build the tests (needs Check)" ON)
option(RTTY_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(RTTY_FUZZ "Build the fuzzers, with those sanitizers, in place of the tests (needs clang)" OFF)
option(RTTY_WERROR "Treat warnings as errors" OFF)
option(RTTY_LINUX "On Linux, build the parts that only Linux has: TXD keying, input paddles" ON)
option(RTTY_HAMLIB "Key radios through Hamlib, if it is installed" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
# Else a function of ours would replace one of the same name inside a library that we load.
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(RTTY_VERSION="${PROJECT_VERSION}")
# In strict C11, glibc and musl hide POSIX until it is asked for. macOS and the BSDs show it
# unasked, and asking there hides what lies just beyond it, such as SIGWINCH and cfmakeraw().
if(NOT CMAKE_SYSTEM_NAME MATCHES "Darwin|BSD|DragonFly")
  add_compile_definitions(_XOPEN_SOURCE=700)
endif()
# Else 32-bit glibc stops at files of 2 GiB and at the year 2038.
add_compile_definitions(_FILE_OFFSET_BITS=64 _TIME_BITS=64)
if(RTTY_LINUX AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_compile_definitions(RTTY_HAVE_LINUX)
endif()
# Nothing reads errno or a trap flag after arithmetic; saying so lets loops vectorise.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -fno-math-errno -fno-trapping-math)
# Else clang fuses a multiply and an add where it can, and results vary with the processor.
add_compile_options(-ffp-contract=off)
if(RTTY_WERROR)
  add_compile_options(-Werror)
endif()
if(RTTY_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(RTTY_SANITIZE OR RTTY_FUZZ)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)
# This part of FFTW holds the lock on its planner, and has no pkg-config file.
find_library(FFTW_THREADS_LIBRARY fftw3f_threads HINTS ${FFTW_LIBDIR} REQUIRED)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(PORTAUDIO REQUIRED IMPORTED_TARGET portaudio-2.0)
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET libpng)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(MICROHTTPD REQUIRED libmicrohttpd>=0.9.73)
pkg_check_modules(NCURSES REQUIRED IMPORTED_TARGET ncursesw)
# Its flags name an older POSIX than ours; all that we need of them is the wide-character calls.
set_target_properties(PkgConfig::NCURSES PROPERTIES INTERFACE_COMPILE_OPTIONS -DNCURSES_WIDECHAR=1)
if(RTTY_HAMLIB)
  pkg_check_modules(HAMLIB hamlib)
endif()

# The core: samples and characters in and out, and no I/O.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
     src/base/*.c src/dsp/*.c src/code/*.c src/rx/*.c src/tx/*.c src/cw/*.c src/measure/*.c
     src/band/*.c src/words/*.c src/skim/*.c src/message/*.c)
add_library(rtty-objects OBJECT ${core_sources})
set_target_properties(rtty-objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(rtty-objects PRIVATE -include ${PROJECT_SOURCE_DIR}/src/base/exports.h)
target_include_directories(rtty-objects PUBLIC include src)
target_link_libraries(rtty-objects PUBLIC ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW
                      Threads::Threads m)
if(RTTY_FUZZ)
  # Tracing comparisons helps a fuzzer through a parser, but only slows a loop over samples.
  list(FILTER core_sources INCLUDE REGEX
       "/src/(dsp/|rx/|measure/|cw/tape/waterfall|cw/tape/detector|tx/tone_keyer)")
  set_source_files_properties(${core_sources} PROPERTIES COMPILE_OPTIONS
                              -fno-sanitize-coverage=trace-cmp)
endif()

# The core whole, for the program and the tests.
add_library(rtty-core STATIC)
target_link_libraries(rtty-core PUBLIC rtty-objects)

# The core as it is installed. SOVERSION changes only if a built program could break.
add_library(rtty-shared SHARED)
set_target_properties(rtty-shared PROPERTIES OUTPUT_NAME rtty-tu VERSION ${PROJECT_VERSION}
                      SOVERSION 0)
target_link_libraries(rtty-shared PRIVATE rtty-objects)
include(CheckLinkerFlag)
set(version_script "LINKER:--version-script=${PROJECT_SOURCE_DIR}/scripts/packaging/exports.map")
check_linker_flag(C "${version_script}" HAVE_VERSION_SCRIPT)
if(HAVE_VERSION_SCRIPT)
  target_link_options(rtty-shared PRIVATE "${version_script}")
endif()
# FFTW keeps pointers to the planner's lock, so unloading us must not take that away from a host.
check_linker_flag(C "LINKER:-z,nodelete" HAVE_NODELETE)
if(HAVE_NODELETE)
  target_link_options(rtty-shared PRIVATE "LINKER:-z,nodelete")
endif()

# The program less its main(), so that tests can link any part of it.
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS
     src/sys/*.c src/audio/*.c src/rig/*.c src/station/*.c src/net/*.c src/ui/*.c src/cli/*.c)
list(FILTER program_sources EXCLUDE REGEX "/src/cli/main\\.c$")
add_library(rtty-program STATIC ${program_sources})
target_link_libraries(rtty-program PUBLIC rtty-core PkgConfig::SNDFILE PkgConfig::PORTAUDIO
                      PkgConfig::PNG PkgConfig::JANSSON PkgConfig::NCURSES PkgConfig::EXPAT
                      ${CMAKE_DL_LIBS})
# libmicrohttpd is loaded when needed (src/net/xmlrpc/microhttpd.h).
set(microhttpd_file libmicrohttpd.so.12)
if(APPLE)
  set(microhttpd_file libmicrohttpd.12.dylib)
endif()
set_source_files_properties(src/net/xmlrpc/microhttpd.c PROPERTIES COMPILE_DEFINITIONS
  "RTTY_MICROHTTPD_FILE=\"${microhttpd_file}\";RTTY_MICROHTTPD_FOLDER=\"${MICROHTTPD_LIBDIR}\"")
target_include_directories(rtty-program SYSTEM PRIVATE ${MICROHTTPD_INCLUDE_DIRS})
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libmicrohttpd12)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS hamradio-files)
# ARMv6 and some other 32-bit processors leave 64-bit atomics to a library.
include(CheckSourceCompiles)
check_source_compiles(C "_Atomic long long count; int main(void) { return ++count == 0; }"
                      HAVE_BUILT_IN_ATOMICS)
if(NOT HAVE_BUILT_IN_ATOMICS)
  target_link_libraries(rtty-program PUBLIC atomic)
endif()
if(RTTY_HAMLIB AND HAMLIB_FOUND)
  # It is loaded when needed (src/rig/hamlib.h), by the name that its major version gives it.
  string(REGEX MATCH "^[0-9]+" hamlib_major ${HAMLIB_VERSION})
  if(APPLE)
    set(hamlib_file libhamlib.${hamlib_major}.dylib)
  else()
    set(hamlib_file libhamlib.so.${hamlib_major})
  endif()
  target_compile_definitions(rtty-program PRIVATE RTTY_HAVE_HAMLIB
                             RTTY_HAMLIB_FILE="${hamlib_file}" RTTY_HAMLIB_FOLDER="${HAMLIB_LIBDIR}")
  target_include_directories(rtty-program SYSTEM PRIVATE ${HAMLIB_INCLUDE_DIRS})
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", libhamlib${hamlib_major}")
endif()

add_executable(rtty-tu src/cli/main.c)
target_link_libraries(rtty-tu PRIVATE rtty-program)
add_dependencies(rtty-tu rtty-shared) # so that building the program is enough for an install

include(scripts/packaging/install.cmake)

if(RTTY_FUZZ)
  add_subdirectory(tests/fuzz)
elseif(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tests/fuzz)
endif()
