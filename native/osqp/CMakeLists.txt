cmake_minimum_required(VERSION 3.18)
project(regp_osqp C)

find_package(osqp QUIET)
if(NOT osqp_FOUND)
    message(FATAL_ERROR "OSQP 1.0 is not installed, or CMAKE_PREFIX_PATH does not name its prefix.")
endif()

add_library(regp_osqp MODULE regp_osqp.c)
set_target_properties(regp_osqp PROPERTIES C_STANDARD 99 WINDOWS_EXPORT_ALL_SYMBOLS ON)
target_compile_options(regp_osqp PRIVATE $<$<NOT:$<C_COMPILER_ID:MSVC>>:-Wall -Wextra -Werror>)

# A copy of its own is sure to take the shim's interrupt functions, even if the host has loaded OSQP too.
if(TARGET osqp::osqpstatic)
    target_link_libraries(regp_osqp PRIVATE osqp::osqpstatic)
    target_link_options(regp_osqp PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic>)
else()
    target_link_libraries(regp_osqp PRIVATE osqp::osqp)
endif()
