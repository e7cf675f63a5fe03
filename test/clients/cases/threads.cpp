#include <fstream>
#include <thread>

#include "harness/all.h"

namespace {

/// A thread that is asleep inside `wait` by the time the constructor returns.
class Waiter {
  public:
    explicit Waiter(const std::function<void()>& wait) : thread_([this, wait] { id_ = gettid(), wait(); }) {
        for (int looksAsleep = 0; looksAsleep < 20; usleep(1000))
            looksAsleep = id_ != 0 && isAsleep() ? looksAsleep + 1 : 0;
    }

  private:
    bool isAsleep() const {
        std::string status;
        std::getline(std::ifstream("/proc/self/task/" + std::to_string(id_) + "/stat"), status);
        return status.find(") S ") != std::string::npos;
    }

    std::atomic<pid_t> id_ = 0;
    std::jthread thread_;
};

}  // namespace

RULE("VKFD-concurrent-use", "an import into a semaphore that another thread waits on", swiftShader) {
    Gpu gpu;
    VkSemaphore awaited = createTimeline(gpu);
    const int fd = withoutRecord(newOpaqueSemaphoreFd(gpu));
    const Waiter waiter([&] { waitFor(gpu, {awaited, 1}); });
    importFd(gpu, faulty ? awaited : createSemaphore(gpu), fd, opaqueSemaphore);
    signalOnHost(gpu, {awaited, 1});
}

RULE("VKFD-concurrent-use", "an import into a fence that another thread waits on", guest | radv) {
    Gpu gpu;
    Gate gate(gpu);
    VkFence awaited = createFence(gpu);
    submit(gpu, {{gate}, {}, awaited});
    const Waiter waiter([&] { waitFor(gpu, awaited); });
    importFd(gpu, faulty ? awaited : createFence(gpu), -1, syncFdFence, temporarily);
    gate.open();
}

SILENT("two threads wait on one semaphore", swiftShader) {
    Gpu gpu;
    const Point point{createTimeline(gpu), 1};
    const Waiter first([&] { waitFor(gpu, point); }), second([&] { waitFor(gpu, point); });
    signalOnHost(gpu, point);
}
