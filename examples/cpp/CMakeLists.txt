cmake_minimum_required(VERSION 3.16)
project(tune_plant CXX)

# Configure with -DCMAKE_PREFIX_PATH=<the ReGP prefix>.
find_package(ReGP 1.0 REQUIRED)

add_executable(tune_plant tune_plant.cpp)
target_link_libraries(tune_plant PRIVATE ReGP::regp)
