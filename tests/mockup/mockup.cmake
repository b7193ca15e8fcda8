# The mockup is loaded into programs with and without sanitizers, and into Python, so it has none.
file(GLOB mockup_sources CONFIGURE_DEPENDS
    ${CMAKE_CURRENT_LIST_DIR}/*.c ${PROJECT_SOURCE_DIR}/daemon/model/*.c
    ${PROJECT_SOURCE_DIR}/tests/model/*.c)
add_library(lcdd_mockup SHARED ${mockup_sources})
target_include_directories(lcdd_mockup PRIVATE ${PROJECT_SOURCE_DIR}/daemon ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(lcdd_mockup PRIVATE -O2 -fvisibility=hidden -fno-sanitize=all)
target_link_options(lcdd_mockup PRIVATE -fno-sanitize=all)
target_link_libraries(lcdd_mockup PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
