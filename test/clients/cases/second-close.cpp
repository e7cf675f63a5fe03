// An exported descriptor is closed twice, and the correct programs that look most like that.
#include <sys/wait.h>

#include <csignal>
#include <thread>

#include "harness/all.h"

namespace {

#define TWICE "VKFD-fd-closed-twice"

[[gnu::noinline]] void firstOwnerCloses(int fd) { close(fd); }
[[gnu::noinline]] void secondOwnerCloses(int fd) { close(fd); }

void closeByTwoOwners(int fd) {
    const int shared = faulty ? fd : dup(fd);
    firstOwnerCloses(fd);
    secondOwnerCloses(shared);
}

/// The closed exports are the first and the last of four numbers in a row.
void sweepOverClosedExports(const std::function<void(int first)>& sweep) {
    int first = -1;
    {
        Gpu gpu;
        first = exportNewMemory(gpu);
        newEventFd(), newEventFd();
        close(exportNewMemory(gpu));
        close(first);
    }
    sweep(first);
}

int fdForHandler = -1;

}  // namespace

RULE(TWICE, "two owners", lavapipe | swiftShader | underRun) {
    Gpu gpu;
    closeByTwoOwners(exportNewMemory(gpu));
    allocate(gpu);
    EXPECT(gpu.messages == (faulty ? 1 : 0));
}

RULE(TWICE, "a sync file", radv | underRun) {
    Gpu gpu;
    closeByTwoOwners(newSyncFile(gpu));
}

RULE(TWICE, "when the instance is gone", lavapipe | underRun) {
    closeByTwoOwners([] {
        Gpu gpu;
        return exportNewMemory(gpu);
    }());
}

RULE(TWICE, "between closes of its neighbours", lavapipe | underRun) {
    Gpu gpu;
    const int before = newEventFd(), fd = exportNewMemory(gpu), after = newEventFd();
    if (faulty) firstOwnerCloses(fd);
    close(before);
    secondOwnerCloses(fd);
    close(after);
}

RULE(TWICE, "in a signal handler", lavapipe | underRun) {
    Gpu gpu;
    fdForHandler = exportNewMemory(gpu);
    if (faulty) close(fdForHandler);
    std::signal(SIGUSR1, [](int) { close(fdForHandler); });
    std::raise(SIGUSR1);
}

RULE(TWICE, "unless another file has had the number", lavapipe | underRun) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu);
    close(fd);
    if (!faulty) EXPECT(newEventFd() == fd && close(fd) == 0);
    EXPECT(close(fd) == -1);
}

RULE(TWICE, "unless it is a child that closes it", lavapipe | underRun) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu);
    close(fd);
    inChild([&] { close(fd); });
    const pid_t child = vfork();                     // NOLINT(clang-analyzer-security.insecureAPI.vfork)
    if (child == 0) _exit(close(fd) == -1 ? 0 : 1);  // NOLINT(clang-analyzer-unix.Vfork)
    expectCleanExit(child);
    if (faulty) close(fd);
}

SILENT("a loop closes every number", lavapipe | underRun) {
    sweepOverClosedExports([](int) {
        for (int fd = 3; fd < 256; ++fd) close(fd);
    });
}

SILENT("a loop closes every number downwards", lavapipe | underRun) {
    sweepOverClosedExports([](int) {
        for (int fd = 255; fd >= 3; --fd) close(fd);
    });
}

SILENT("a loop starts at a closed export, and keeps one number", lavapipe | underRun) {
    newEventFd();
    sweepOverClosedExports([](int first) {
        close(dup2(0, first + 1));
        for (int fd = first; fd < 256; ++fd) {
            if (fd != first + 1) close(fd);
        }
    });
}

SILENT("threads export and close on each other's numbers", testDriver | threaded | underRun) {
    Gpu gpu;
    const VkMemoryGetFdInfoKHR info{S_TYPE(MEMORY_GET_FD_INFO_KHR), nullptr, allocate(gpu, {opaqueMemory}),
                                    opaqueMemory};
    const auto churn = [&, getFd = DEVICE_FUNCTION(gpu, vkGetMemoryFdKHR)] {
        for (int round = 0, fd = -1; round < 3000; ++round) {
            OK(getFd(gpu.device, &info, &fd));
            EXPECT(close(fd) == 0 && close(newEventFd()) == 0);
        }
    };
    const std::jthread threads[] = {std::jthread(churn), std::jthread(churn), std::jthread(churn)};
}

PROGRAM("a loop closes a number that an import took") {
    {
        Gpu gpu;
        newEventFd();
        importMemory(gpu, exportNewMemory(gpu));
    }
    for (int fd = 3; fd < 256; ++fd) close(fd);
}
