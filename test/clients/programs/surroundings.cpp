// Programs for the tests of what the layer owes to its process, and to others on the machine.
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "harness/all.h"

namespace {

int locksOn(int fd) {
    std::ifstream info("/proc/self/fdinfo/" + std::to_string(fd));
    int count = 0;
    for (std::string line; std::getline(info, line);) count += line.starts_with("lock:") ? 1 : 0;
    return count;
}

void closeAfterImport(Gpu& gpu) {
    const int fd = exportNewMemory(gpu);
    importMemory(gpu, fd);
    close(fd);
}

[[gnu::noinline]] void exportWronglyHere(Gpu& gpu) { close(exportMemory(gpu, allocate(gpu))); }
[[gnu::noinline]] void firstCaller(Gpu& gpu) { exportWronglyHere(gpu); }
[[gnu::noinline]] void secondCaller(Gpu& gpu) { exportWronglyHere(gpu); }

}  // namespace

PROGRAM("hold a thousand exported semaphores") {
    limitOpenFiles(2048);
    Gpu gpu({.hasCallback = false});
    std::vector<int> held(1000);
    for (int& fd : held) fd = newOpaqueSemaphoreFd(gpu);
    int locks = 0;
    for (const int fd : held) locks += locksOn(fd), close(fd);
    const int afterwards = newOpaqueSemaphoreFd(gpu);
    std::printf("%d %d\n", locks, locksOn(afterwards));
    close(afterwards);
}

PROGRAM("close after an import, and exit at once") { closeAfterImport(*new Gpu); }

PROGRAM("one fault from two callers in turn") {
    Gpu gpu;
    for (int round = 0; round < 2; ++round) firstCaller(gpu), secondCaller(gpu);
    std::thread([&] { firstCaller(gpu); }).join();
}

/// Names each test as it starts. All but the second then fail twenty times.
PROGRAM("a runner of tests") {
    const bool isDriversFault = std::getenv("DRIVER_FAULT") != nullptr;
    if (isDriversFault) quirks("no-cloexec");
    for (int test = 0; test < numberFrom("TESTS", 3); ++test) {
        std::printf("%s%d%s\nsome output\n", std::getenv("BEFORE"), test, std::getenv("AFTER"));
        static Gpu& shared = *new Gpu({.hasCallback = false});
        for (int round = 0; round < 20 && test != 1; ++round) {
            if (isDriversFault) close(exportNewMemory(shared));
            if (!isDriversFault) exportWronglyHere(shared);
        }
    }
}

PROGRAM("two devices with a future extension") {
    quirks("future-extension");
    const GpuOptions options{.deviceExtensions = {"VK_TEST_from_the_future"}};
    const Gpu first(options), second(options);
}
