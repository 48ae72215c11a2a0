target_sources(peddpc_tools PRIVATE
  attempt.cpp
  auto_search.cpp
  knobs.cpp
  problem.cpp
  score.cpp
  search.cpp
  surrogate.cpp
  trial.cpp
  tuning_file.cpp)
