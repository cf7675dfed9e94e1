# Builds the demo against an installed fesra: cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.13)
project(fesra_demo C)
find_package(fesra 0.1 REQUIRED)

add_executable(demo demo.c)
target_link_libraries(demo PRIVATE fesra::fesra m)

add_executable(demo_static demo.c)
target_link_libraries(demo_static PRIVATE fesra::fesra_static)
