// Independent jobs on every core, with results that do not depend on how many there are.
#pragma once

#include <algorithm>
#include <deque>
#include <future>
#include <thread>

#include "io/arrays.hpp"

namespace peddpc::tools {

inline int available_threads() {
  return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

/// Calls `work(i)` for each i below `jobs`, up to `threads` at a time, and `collect(i, result)` in
/// order on the caller's thread. So only a few results exist at once. An exception passes through.
template <class Work, class Collect>
void run_in_order(int jobs, int threads, const Work& work, const Collect& collect) {
  std::deque<std::future<decltype(work(0))>> running;
  for (int done = 0; done < jobs; ++done) {
    while (count(running) < std::min(threads, jobs - done)) {
      running.push_back(std::async(std::launch::async, work, done + count(running)));
    }
    collect(done, running.front().get());
    running.pop_front();
  }
}

}  // namespace peddpc::tools
