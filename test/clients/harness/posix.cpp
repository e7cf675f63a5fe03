#include "harness/posix.h"

#include <fcntl.h>
#include <linux/dma-heap.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>

#include "harness/case.h"

namespace {

struct FdMessage {
    char byte = 0;
    iovec data{&byte, 1};
    alignas(cmsghdr) char control[CMSG_SPACE(sizeof(int))]{};
    msghdr header{nullptr, 0, &data, 1, control, sizeof control, 0};
};

}  // namespace

int closedNumber() { return 900; }

int newPipe() {
    int ends[2];
    EXPECT(pipe(ends) == 0);
    close(ends[1]);
    return ends[0];
}

int newSocket() { return socket(AF_UNIX, SOCK_STREAM, 0); }

int newDirectory() { return open("/", O_RDONLY | O_DIRECTORY); }

int newNullDevice() { return open("/dev/null", O_RDONLY); }

int newEventFd() { return eventfd(0, 0); }

int newMemoryFile(size_t size) {
    const int fd = memfd_create("test", 0);
    EXPECT(ftruncate(fd, static_cast<off_t>(size)) == 0);
    return fd;
}

int newDmaBuf(size_t size) {
    const int heap = open("/dev/dma_heap/system", O_RDONLY);
    dma_heap_allocation_data allocation{size, 0, O_RDWR | O_CLOEXEC, 0};
    EXPECT(ioctl(heap, DMA_HEAP_IOCTL_ALLOC, &allocation) == 0);
    close(heap);
    return static_cast<int>(allocation.fd);
}

int withoutRecord(int fd) {
    const int reopened = open(("/proc/self/fd/" + std::to_string(fd)).c_str(), O_RDWR);
    EXPECT(reopened >= 0);
    close(fd);
    return reopened;
}

void sendFd(int socket, int fd) {
    FdMessage message;
    cmsghdr* control = CMSG_FIRSTHDR(&message.header);
    control->cmsg_len = CMSG_LEN(sizeof fd);
    control->cmsg_level = SOL_SOCKET;
    control->cmsg_type = SCM_RIGHTS;
    std::memcpy(CMSG_DATA(control), &fd, sizeof fd);
    EXPECT(sendmsg(socket, &message.header, 0) == 1);
}

int receiveFd(int socket) {
    FdMessage message;
    EXPECT(recvmsg(socket, &message.header, 0) == 1);
    int fd = -1;
    std::memcpy(&fd, message.control + CMSG_LEN(0), sizeof fd);
    return fd;
}

void expectCleanExit(pid_t child) {
    int status = -1;
    EXPECT(waitpid(child, &status, 0) == child && status == 0);
}

void inChild(const std::function<void()>& body) {
    std::fflush(stdout);
    const pid_t child = fork();
    if (child != 0) return expectCleanExit(child);
    body();
    std::exit(0);
}

int fromChild(const std::function<int()>& makeFd) {
    int sockets[2];
    EXPECT(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) == 0);
    inChild([&] {
        const int fd = makeFd();
        sendFd(sockets[1], fd);
        close(fd);
    });
    const int fd = receiveFd(sockets[0]);
    close(sockets[0]);
    close(sockets[1]);
    return fd;
}

void execProgram(const char* name) {
    execl("/proc/self/exe", "client", name, faulty ? "faulty" : nullptr, nullptr);
    failCase(__FILE__, __LINE__, "exec failed");
}

void limitOpenFiles(unsigned limit) {
    rlimit limits{};
    getrlimit(RLIMIT_NOFILE, &limits);
    limits.rlim_cur = limit;
    EXPECT(setrlimit(RLIMIT_NOFILE, &limits) == 0);
}

bool isOpen(int fd) { return fcntl(fd, F_GETFD) >= 0; }

int countOpenFiles() {
    int count = 0;
    for (int fd = 0; fd < 4096; ++fd) count += isOpen(fd) ? 1 : 0;
    return count;
}

int numberFrom(const char* environmentVariable, int otherwise) {
    const char* value = std::getenv(environmentVariable);
    return value != nullptr ? std::stoi(value) : otherwise;
}
