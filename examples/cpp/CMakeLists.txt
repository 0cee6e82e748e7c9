cmake_minimum_required(VERSION 3.16)
project(tune_controller CXX)

# Configure with -DCMAKE_PREFIX_PATH=<the ReGP prefix>.
find_package(ReGP 1.0 REQUIRED)

add_executable(tune_controller tune_controller.cpp)
target_link_libraries(tune_controller PRIVATE ReGP::regp)
