// Programs that turn on a seccomp filter, as browsers do, once they have their device.
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <cerrno>
#include <csignal>
#include <cstddef>
#include <thread>

#include "harness/all.h"

namespace {

/// What docs/usage.md says the layer keeps to, and then what these programs and their drivers need for themselves.
constexpr unsigned allowedCalls[] = {
    SYS_read,         SYS_pread64,  SYS_write,          SYS_lseek,        SYS_fstat,         SYS_close, SYS_dup3,
    SYS_getpid,       SYS_gettid,   SYS_rt_sigprocmask, SYS_rt_sigaction, SYS_clock_gettime, SYS_futex, SYS_brk,
    SYS_mmap,         SYS_munmap,   SYS_mremap,         SYS_mprotect,     SYS_madvise,

    SYS_memfd_create, SYS_eventfd2, SYS_ftruncate,      SYS_dup,          SYS_newfstatat,    SYS_exit,  SYS_exit_group};
constexpr unsigned allowedCommands[] = {F_GETFD, F_DUPFD_CLOEXEC, F_GETLK, F_ADD_SEALS};

sock_filter load(size_t offset) { return BPF_STMT(BPF_LD | BPF_W | BPF_ABS, static_cast<unsigned>(offset)); }

void addAnswer(std::vector<sock_filter>& program, unsigned value, unsigned answer, bool ifEqual = true) {
    program.push_back(BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, !ifEqual, ifEqual));
    program.push_back(BPF_STMT(BPF_RET | BPF_K, answer));
}

void install(std::vector<sock_filter> program, unsigned otherwise) {
    program.push_back(BPF_STMT(BPF_RET | BPF_K, otherwise));
    const sock_fprog filter{static_cast<unsigned short>(program.size()), program.data()};
    EXPECT(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
}

/// On this thread alone. Any other call than those above ends the process.
void enterSandbox(unsigned atOpen = SECCOMP_RET_KILL_PROCESS) {
    std::vector<sock_filter> program{load(offsetof(seccomp_data, nr))};
    for (const unsigned call : allowedCalls) addAnswer(program, call, SECCOMP_RET_ALLOW);
    addAnswer(program, SYS_openat, atOpen);
    addAnswer(program, SYS_fcntl, SECCOMP_RET_KILL_PROCESS, false);
    program.push_back(load(offsetof(seccomp_data, args[1])));
    for (const unsigned command : allowedCommands) addAnswer(program, command, SECCOMP_RET_ALLOW);
    install(program, SECCOMP_RET_KILL_PROCESS);
}

constexpr unsigned refuse = SECCOMP_RET_ERRNO | EPERM;

void shareEverything(Gpu& gpu) {
    importMemory(gpu, exportNewMemory(gpu));
    importFd(gpu, createSemaphore(gpu), newOpaqueSemaphoreFd(gpu), opaqueSemaphore);
    importFd(gpu, createFence(gpu), newOpaqueFenceFd(gpu), opaqueFence);
}

}  // namespace

PROGRAM("sandbox, then memory") {
    Gpu gpu({.hasCallback = false});
    enterSandbox();
    importMemory(gpu, exportNewMemory(gpu));
}

PROGRAM("sandbox, then every class") {
    Gpu gpu({.hasCallback = false});
    shareEverything(gpu);
    enterSandbox();
    shareEverything(gpu);
}

PROGRAM("sandbox in the middle of a tight loop") {
    Gpu gpu({.hasCallback = false});
    VkDeviceMemory memory = allocate(gpu, {opaqueMemory});
    for (int round = 0; round < 2000; ++round) close(exportMemory(gpu, memory));
    std::signal(SIGSYS, [](int) { _exit(1); });
    enterSandbox();
    shareEverything(gpu);
}

PROGRAM("sandbox on another thread") {
    Gpu gpu({.hasCallback = false});
    std::thread([&] { enterSandbox(refuse), shareEverything(gpu); }).join();
}

PROGRAM("sandbox after the layer's descriptors are closed") {
    Gpu gpu({.hasCallback = false});
    closefrom(3);
    enterSandbox(refuse);
    shareEverything(gpu);
}

PROGRAM("sandbox, then a close after an import") {
    Gpu gpu;
    enterSandbox();
    const int fd = exportNewMemory(gpu);
    importMemory(gpu, fd);
    close(fd);
}

PROGRAM("sandbox, then an import with the wrong size") {
    Gpu gpu;
    const int fd = fromChild([&] { return exportNewMemory(gpu); });
    enterSandbox();
    importMemory(gpu, fd, {.size = usualSize / 2});
}

PROGRAM("sandbox, then a pipe and a leak") {
    Gpu gpu;
    const int pipe = newPipe();
    enterSandbox();
    importMemory(gpu, pipe);
    exportNewMemory(gpu);
}

PROGRAM("container, then an import with the wrong size") {
    std::vector<sock_filter> program{load(offsetof(seccomp_data, nr))};
    for (const unsigned call : {SYS_kcmp, SYS_mount, SYS_ptrace}) addAnswer(program, call, refuse);
    install(program, SECCOMP_RET_ALLOW);
    Gpu gpu;
    importMemory(gpu, exportNewMemory(gpu), {.size = usualSize / 2});
}
