# What setup.py builds: the library and the Python module, and nothing else.
cmake_minimum_required(VERSION 3.22)
project(peddpc_wheel LANGUAGES CXX)

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(PEDDPC_PYTHON_PACKAGE ON)
add_subdirectory(../../.. peddpc EXCLUDE_FROM_ALL)
