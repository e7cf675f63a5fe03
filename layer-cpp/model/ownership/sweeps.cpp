#include "model/ownership/sweeps.h"

#include <cstdlib>

#include "model/ownership/try_guarded.h"
#include "os/descriptors.h"
#include "os/stack.h"
#include "os/watch.h"

namespace vkfd::sweeps {
namespace {

/// The first after the standard streams, where most such loops start.
constexpr int usualStart = 3;

class Closes {
  public:
    Run note(int fd, bool isVulkans) {
        run_.beginsHere = last_ < 0 || fd == last_ || std::abs(fd - last_) > watch::nearby;
        last_ = fd;
        if (run_.beginsHere) {
            run_ = {run_.number + 1, true, false};
            startedAt_.size = 0;
        } else if (!run_.isSweep) {
            run_.isSweep = (!isVulkans && !isOpen(fd)) || (fd > usualStart && repeatsUsualStart());
        }
        if (fd <= usualStart) startedAt_ = Stack::capture();
        hasOtherFile_ = !isVulkans || (hasOtherFile_ && fd > usualStart);
        return run_;
    }

    void end() { last_ = -1; }

  private:
    /// Such a loop may list what is open, and never close a number in vain.
    bool repeatsUsualStart() {
        if (startedAt_.size != 0 && startedAt_ != Stack::capture()) startedAt_.size = 0;
        return startedAt_.size != 0 && hasOtherFile_;
    }

    Run run_;
    int last_ = -1;
    /// Since the usual start.
    bool hasOtherFile_ = false;
    Stack startedAt_;
};

constinit TryGuarded<Closes> recentCloses;

}  // namespace

Run noteClose(int fd, bool isVulkans) {
    Run run;
    recentCloses.tryWith([&](Closes& closes) { run = closes.note(fd, isVulkans); });
    return run;
}

void endRun() {
    recentCloses.tryWith([](Closes& closes) { closes.end(); });
}

}  // namespace vkfd::sweeps
