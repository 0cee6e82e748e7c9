# Defines ReGP::regp, relative to this file so that the prefix can be moved.
get_filename_component(_regp_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
if(NOT TARGET ReGP::regp)
    add_library(ReGP::regp SHARED IMPORTED)
    set_target_properties(ReGP::regp PROPERTIES
        IMPORTED_LOCATION "${_regp_prefix}/lib/libregp.so.1"
        IMPORTED_SONAME "libregp.so.1"
        INTERFACE_INCLUDE_DIRECTORIES "${_regp_prefix}/include")
    if(CMAKE_CXX_COMPILER_LOADED)
        set_target_properties(ReGP::regp PROPERTIES INTERFACE_COMPILE_FEATURES cxx_std_17)
    endif()
endif()
unset(_regp_prefix)
