# Debian's packages serve /usr/bin/python3, which need not be the first python3 on the PATH.
find_program(PEDDPC_PYTHON python3 HINTS /usr/bin REQUIRED)

foreach(suite Examples RandomPlants Drift)
  add_test(NAME Reference.${suite}
    COMMAND ${CMAKE_COMMAND} -E env PEDDPC_PROGRAM=$<TARGET_FILE:peddpc_program>
            OPENBLAS_NUM_THREADS=1
            ${PEDDPC_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_runs.py ${suite})
  set_tests_properties(Reference.${suite} PROPERTIES LABELS slow COST 20)
endforeach()
