cmake_minimum_required(VERSION 3.18)
project(lcdd VERSION 0.1.0 LANGUAGES C)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

option(LCDD_WERROR "Treat compiler warnings as errors" OFF)
option(LCDD_TESTS "Build the unit tests and the mockup (needs cmocka)" OFF)
set(LCDD_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=: address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wshadow -Wformat=2 -Wmissing-prototypes -Wvla)
if(LCDD_WERROR)
    add_compile_options(-Werror)
endif()
if(LCDD_SANITIZE)
    add_compile_options(-fsanitize=${LCDD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${LCDD_SANITIZE})
endif()

add_subdirectory(daemon)
include(cmake/install.cmake)

if(LCDD_TESTS)
    enable_testing()
    add_subdirectory(tests)
    include(tests/fuzz/fuzz.cmake)
endif()
