#include "hil/process.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <system_error>

#include "io/input_error.hpp"

namespace peddpc::tools {

void require_program(const std::string& name, const std::string& packages) {
  const char* path = std::getenv("PATH");
  std::istringstream directories(path != nullptr ? path : "");
  for (std::string directory; std::getline(directories, directory, ':');) {
    if (access(directory.append("/").append(name).c_str(), X_OK) == 0) return;
  }
  throw InputError(name, "is not installed; on Debian, install " + packages);
}

Process::Process(std::vector<std::string> command, int keep)
    : output_(memfd_create("output", MFD_CLOEXEC)) {
  std::vector<char*> words(command.size() + 1);
  std::transform(command.begin(), command.end(), words.begin(),
                 [](std::string& word) { return word.data(); });
  const pid_t parent = getpid();
  id_ = output_.get() < 0 ? -1 : fork();
  if (id_ < 0) throw std::system_error(errno, std::generic_category(), command.front());
  if (id_ > 0) return;

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(EXIT_FAILURE);  // The parent died before that took effect.
  dup2(output_.get(), STDOUT_FILENO);
  dup2(output_.get(), STDERR_FILENO);
  if (keep >= 0) fcntl(keep, F_SETFD, 0);
  execvp(words.front(), words.data());
  std::perror(words.front());
  _exit(EXIT_FAILURE);
}

Process::~Process() {
  if (id_ == 0) return;
  kill(id_, SIGKILL);
  wait();
}

bool Process::wait() {
  int status = 0;
  while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
  }
  id_ = 0;
  return status == 0;
}

std::string Process::output() const {
  constexpr off_t kMostBytes = 4000;
  struct stat file {};
  fstat(output_.get(), &file);
  const off_t size = std::min(file.st_size, kMostBytes);
  std::string text(size, '\0');
  text.resize(std::max<ssize_t>(0, pread(output_.get(), text.data(), size, file.st_size - size)));
  return text;
}

}  // namespace peddpc::tools
