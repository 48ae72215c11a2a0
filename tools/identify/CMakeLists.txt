target_sources(peddpc_tools PRIVATE
  armax.cpp
  armax_search.cpp
  assessment.cpp
  assessment_text.cpp
  dead_time.cpp
  estimate.cpp
  excitation.cpp
  feedback.cpp
  filter.cpp
  hankel.cpp
  open_loop.cpp
  realisation.cpp
  recording.cpp
  regression.cpp
  relay.cpp
  response.cpp
  subspace.cpp)
