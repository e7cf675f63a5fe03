#include <dlfcn.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include <csignal>

#include "harness/all.h"

namespace {

#define USED "VKFD-fd-used-after-import"
#define LEAKED "VKFD-fd-leaked"

constexpr unsigned onBothDrivers = lavapipe | swiftShader | underRun;

/// Gives the caller's descriptor away in the faulty run, and a duplicate of it in the other.
[[gnu::noinline]] int importLikeALibrary(Gpu& gpu) {
    const int fd = exportNewMemory(gpu);
    importMemory(gpu, faulty ? fd : dup(fd));
    return fd;
}

[[gnu::noinline]] void tidyUp(int fd) { close(fd); }

/// Uses the descriptor, and closes it only if it is the program's to close.
void useAfterImport(const std::function<void(int)>& use) {
    Gpu gpu;
    const int fd = importLikeALibrary(gpu);
    use(fd);
    if (!faulty) close(fd);
}

int fdForHandler = -1;

}  // namespace

RULE(USED, "closed", onBothDrivers) {
    Gpu gpu;
    tidyUp(importLikeALibrary(gpu));
}

RULE(USED, "closed when the instance is gone and other files have been opened", onBothDrivers) {
    int fd = -1;
    {
        Gpu gpu;
        fd = importLikeALibrary(gpu);
    }
    const int bystander = newPipe();
    close(fd);
    EXPECT(isOpen(bystander));
}

RULE(USED, "dup", onBothDrivers) {
    useAfterImport([](int fd) { close(dup(fd)); });
}
RULE(USED, "dup2", onBothDrivers) {
    useAfterImport([](int fd) { close(dup2(fd, 200)); });
}
RULE(USED, "dup3", lavapipe | underRun) {
    useAfterImport([](int fd) { close(dup3(fd, 200, 0)); });
}
RULE(USED, "fcntl", onBothDrivers) {
    useAfterImport([](int fd) { close(fcntl(fd, F_DUPFD_CLOEXEC, 0)); });
}

RULE(USED, "sent", onBothDrivers) {
    useAfterImport([](int fd) {
        int sockets[2];
        EXPECT(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) == 0);
        sendFd(sockets[0], fd);
    });
}

RULE(USED, "imported again", onBothDrivers) {
    Gpu gpu;
    OK(tryImportMemory(gpu, importLikeALibrary(gpu)));
}

RULE(USED, "closed in a signal handler", lavapipe | underRun) {
    Gpu gpu;
    fdForHandler = importLikeALibrary(gpu);
    std::signal(SIGUSR1, [](int) { close(fdForHandler); });
    std::raise(SIGUSR1);
    EXPECT(gpu.messages == 0);
    allocate(gpu);
    EXPECT(gpu.messages == (faulty ? 1 : 0));
}

RULE(USED, "a semaphore's descriptor closed", swiftShader | radv | nvk | underRun) {
    Gpu gpu;
    const int fd = newOpaqueSemaphoreFd(gpu);
    importFd(gpu, createSemaphore(gpu), fd, opaqueSemaphore);
    if (faulty) close(fd);
}

RULE(USED, "a sync file closed whatever the result was", guest | radv | nvk | underRun) {
    Gpu gpu;
    const int fd = newSyncFile(gpu);
    const VkResult result = tryImport(gpu, createSemaphore(gpu), fd, syncFdSemaphore, temporarily);
    if (faulty || result != VK_SUCCESS) close(fd);
}

SILENT("children close all that they inherit", onBothDrivers) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu);
    importMemory(gpu, fd);
    const int kept = exportNewMemory(gpu);
    for (const bool sharesMemory : {false, true}) {
        const pid_t child = sharesMemory ? vfork() : fork();  // NOLINT(clang-analyzer-security.insecureAPI.vfork)
        if (child == 0) _exit(close(fd) + close(kept));       // NOLINT(clang-analyzer-unix.Vfork)
        expectCleanExit(child);
    }
    close(kept);
}

SILENT("a handed-over number is overwritten, or closed unseen, and then is the program's", lavapipe | underRun) {
    Gpu gpu;
    const int overwritten = exportNewMemory(gpu), closedUnseen = exportNewMemory(gpu), source = newPipe();
    importMemory(gpu, overwritten);
    importMemory(gpu, closedUnseen);
    dup2(source, overwritten);
    syscall(SYS_dup3, source, closedUnseen, 0);
    // Enough imports to end every earlier reservation.
    for (int round = 0; round < 200; ++round) importMemory(gpu, exportNewMemory(gpu, {.size = 4096}), {.size = 4096});
    EXPECT(close(overwritten) == 0 && close(closedUnseen) == 0);
}

SILENT("reserved numbers stay few", onBothDrivers) {
    limitOpenFiles(128);
    Gpu gpu;
    const int before = countOpenFiles();
    for (int round = 0; round < 500; ++round) {
        importMemory(gpu, exportNewMemory(gpu));
        gpu.dropLast();
        gpu.dropLast();
    }
    EXPECT(countOpenFiles() <= before + 9);
}

SILENT("the layer alone leaves descriptors as the driver does", lavapipe | alone) {
    Gpu gpu;
    const int before = countOpenFiles();
    const int fd = exportNewMemory(gpu);
    importMemory(gpu, fd);
    EXPECT(!isOpen(fd));
    gpu.dropLast();
    gpu.dropLast();
    EXPECT(countOpenFiles() == before);
}

RULE(LEAKED, "still open at exit", onBothDrivers) {
    Gpu gpu;
    for (int round = 0; round < 3; ++round) {
        const int fd = exportNewMemory(gpu);
        if (!faulty) close(fd);
    }
}

RULE(LEAKED, "a forked child does not answer for its parent's", lavapipe | underRun) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu);
    inChild([] {});
    if (!faulty) close(fd);
}

SILENT("closed by an exit handler, or by fclose", lavapipe | underRun) {
    std::atexit([] { close(fdForHandler); });
    Gpu gpu;
    fdForHandler = exportNewMemory(gpu);
    std::fclose(fdopen(exportNewMemory(gpu), "r"));
    newPipe();
}

RULE(LEAKED, "unless OpenGL may have taken it over", lavapipe | underRun) {
    // A stand-in that has only the name.
    if (!faulty) EXPECT(dlopen(FAKE_OPENGL_LIBRARY, RTLD_NOW) != nullptr);
    Gpu gpu;
    exportNewMemory(gpu);
}

RULE(LEAKED, "NVIDIA's Vulkan driver is not OpenGL", lavapipe | underRun) {
    EXPECT(dlopen(faulty ? FAKE_NVIDIA_LIBRARY : FAKE_OPENGL_LIBRARY, RTLD_NOW) != nullptr);
    Gpu gpu;
    exportNewMemory(gpu);
}

static void exportEveryFrame(const std::function<int(Gpu&)>& exportOne) {
    limitOpenFiles(256);
    Gpu gpu;
    for (int frame = 0; frame < 128; ++frame) {
        const int fd = exportOne(gpu);
        if (!faulty) close(fd);
    }
    EXPECT(gpu.messages == (faulty ? 1 : 0));
}

RULE(LEAKED, "a fence's sync file every frame, reported at half the limit", guest | underRun) {
    exportEveryFrame(newSyncFile);
}
RULE(LEAKED, "a fence's sync file every frame, with the layer alone", guest | alone) { exportEveryFrame(newSyncFile); }

RULE(LEAKED, "memory every frame", lavapipe | swiftShader | radv | nvk) {
    VkDeviceMemory memory = VK_NULL_HANDLE;
    exportEveryFrame([&](Gpu& gpu) {
        return exportMemory(gpu, memory != VK_NULL_HANDLE ? memory : memory = allocate(gpu, {opaqueMemory}));
    });
}

RULE(LEAKED, "after a failed import", onBothDrivers) {
    setenv("VK_VKFD_INTEROP_MESSAGE_ID_FILTER", "VKFD-import-refused", 1);
    Gpu gpu;
    const int fd = newNullDevice();
    EXPECT(tryImportMemory(gpu, fd) != VK_SUCCESS);
    if (!faulty) EXPECT(close(fd) == 0);
}

RULE(LEAKED, "unless the number that failed to import is one of the program's own files", testDriver | underRun) {
    setenv("VK_VKFD_INTEROP_MESSAGE_ID_FILTER", "VKFD-import-refused", 1);
    Gpu gpu;
    const int fd = faulty ? fromChild([&] { return exportNewMemory(gpu); }) : open("/proc/self/status", O_RDONLY);
    quirks("refuses");
    EXPECT(tryImportMemory(gpu, fd) != VK_SUCCESS);
}
