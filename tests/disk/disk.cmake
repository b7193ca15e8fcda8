# Like the mockup, it is loaded into programs with and without sanitizers, so it has none.
add_library(lcdd_disk SHARED ${CMAKE_CURRENT_LIST_DIR}/disk.c)
target_compile_options(lcdd_disk PRIVATE -fno-sanitize=all -U_FORTIFY_SOURCE)
target_link_options(lcdd_disk PRIVATE -fno-sanitize=all)
target_link_libraries(lcdd_disk PRIVATE ${CMAKE_DL_LIBS})
