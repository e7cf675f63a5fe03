#include "bridge.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <mutex>

namespace {

// The shim replaces libc's functions for files, so the way to the kernel is by system call.
int askKernel(int device, unsigned long code, void* argument) {
    return static_cast<int>(syscall(SYS_ioctl, device, code, argument));
}

bool isKernelDrmDevice(int fd) {
    constexpr unsigned drmMajor = 226;
    struct stat status {};
    return syscall(SYS_fstat, fd, &status) == 0 && major(status.st_rdev) == drmMajor;
}

int openKernelDevice(const char* path) {
    const long opened = syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC);
    if (opened < 0) {
        std::perror(path);
        std::abort();
    }
    // Out of the way of cases that care which number an export gets.
    constexpr int highNumber = 700;
    const long moved = syscall(SYS_fcntl, opened, F_DUPFD_CLOEXEC, highNumber);
    if (moved < 0) return static_cast<int>(opened);
    syscall(SYS_close, opened);
    return static_cast<int>(moved);
}

// guest-init.sh makes these names. Only vgem imports any dma-buf, and only virtio-gpu has syncobjs.
int bufferDevice() {
    static const int device = openKernelDevice("/dev/vgem");
    return device;
}

int syncobjDevice() {
    static const int device = openKernelDevice("/dev/virtio-gpu");
    return device;
}

std::mutex buffersMutex;

/// By descriptor of the GPU and handle. Never destroyed, as drivers free buffers in exit handlers.
auto& buffers() {
    static auto& all = *new std::map<std::pair<int, uint32_t>, Buffer>;
    return all;
}

bool concernsSyncobjs(const Request& request) {
    return std::ranges::any_of(
        std::initializer_list<unsigned long>{
            DRM_IOCTL_SYNCOBJ_CREATE, DRM_IOCTL_SYNCOBJ_DESTROY, DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD,
            DRM_IOCTL_SYNCOBJ_FD_TO_HANDLE, DRM_IOCTL_SYNCOBJ_WAIT, DRM_IOCTL_SYNCOBJ_RESET, DRM_IOCTL_SYNCOBJ_SIGNAL,
            DRM_IOCTL_SYNCOBJ_TIMELINE_WAIT, DRM_IOCTL_SYNCOBJ_QUERY, DRM_IOCTL_SYNCOBJ_TRANSFER,
            DRM_IOCTL_SYNCOBJ_TIMELINE_SIGNAL, DRM_IOCTL_SYNCOBJ_EVENTFD},
        [&](unsigned long code) { return request.is(code); });
}

int getCapability(const Request& request) {
    auto& query = request.as<drm_get_cap>();
    switch (query.capability) {
        case DRM_CAP_PRIME:
            query.value = DRM_PRIME_CAP_IMPORT | DRM_PRIME_CAP_EXPORT;
            return 0;
        case DRM_CAP_ADDFB2_MODIFIERS:
            query.value = 1;
            return 0;
        default:
            return askShim(request);
    }
}

int exportBuffer(const Request& request) {
    auto& prime = request.as<drm_prime_handle>();
    Buffer& buffer = bufferOf(request.gpu, prime.handle);
    if (buffer.kernelHandle == 0) {
        // vgem makes only pictures, so this is one with a page in each row.
        constexpr uint32_t page = 4096;
        drm_mode_create_dumb picture{
            .height = static_cast<uint32_t>((buffer.size + page - 1) / page), .width = page, .bpp = 8};
        if (askKernel(bufferDevice(), DRM_IOCTL_MODE_CREATE_DUMB, &picture) != 0) return -1;
        buffer.kernelHandle = picture.handle;
    }
    drm_prime_handle real{.handle = buffer.kernelHandle, .flags = prime.flags};
    if (askKernel(bufferDevice(), request.code, &real) != 0) return -1;
    prime.fd = real.fd;
    return 0;
}

int importBuffer(const Request& request) {
    auto& prime = request.as<drm_prime_handle>();
    drm_prime_handle real = prime;
    if (askKernel(bufferDevice(), request.code, &real) != 0) return -1;

    Buffer imported{static_cast<uint64_t>(lseek(prime.fd, 0, SEEK_END)), real.handle};
    for (const auto& [key, known] : buffers()) {
        if (known.kernelHandle != real.handle) continue;
        // As in the kernel, one open GPU has one handle for a buffer.
        if (key.first == request.gpu) {
            prime.handle = key.second;
            return 0;
        }
        imported.metadata = known.metadata;
    }
    prime.handle = chip::createBuffer(request.gpu, imported.size);
    bufferOf(request.gpu, prime.handle) = imported;
    return 0;
}

int closeBuffer(const Request& request) {
    const uint32_t handle = request.as<drm_gem_close>().handle;
    drm_gem_close real{.handle = bufferOf(request.gpu, handle).kernelHandle};
    buffers().erase({request.gpu, handle});
    const auto isSameBuffer = [&](const auto& entry) { return entry.second.kernelHandle == real.handle; };
    if (real.handle != 0 && std::ranges::none_of(buffers(), isSameBuffer))
        askKernel(bufferDevice(), DRM_IOCTL_GEM_CLOSE, &real);
    return askShim(request);
}

int answer(const Request& request) {
    if (concernsSyncobjs(request)) return askKernel(syncobjDevice(), request.code, request.argument);
    if (request.is(DRM_IOCTL_GET_CAP)) return getCapability(request);
    // A render node refuses this, which is how a compositor learns that it is not the display's master.
    if (request.is(DRM_IOCTL_AUTH_MAGIC)) {
        errno = EACCES;
        return -1;
    }

    const std::lock_guard lock(buffersMutex);
    if (request.is(DRM_IOCTL_PRIME_HANDLE_TO_FD)) return exportBuffer(request);
    if (request.is(DRM_IOCTL_PRIME_FD_TO_HANDLE)) return importBuffer(request);
    if (request.is(DRM_IOCTL_GEM_CLOSE)) return closeBuffer(request);
    const std::optional<int> result = chip::answer(request);
    return result ? *result : askShim(request);
}

}  // namespace

Buffer& bufferOf(int gpu, uint32_t handle) { return buffers()[{gpu, handle}]; }

void signalSyncobj(uint32_t handle, uint64_t point) {
    drm_syncobj_timeline_array one{reinterpret_cast<uintptr_t>(&handle), reinterpret_cast<uintptr_t>(&point), 1};
    drm_syncobj_array binary{one.handles, 1};
    if (point == 0) {
        askKernel(syncobjDevice(), DRM_IOCTL_SYNCOBJ_SIGNAL, &binary);
    } else {
        askKernel(syncobjDevice(), DRM_IOCTL_SYNCOBJ_TIMELINE_SIGNAL, &one);
    }
}

int askShim(const Request& request) {
    static const auto next = reinterpret_cast<int (*)(int, unsigned long, ...)>(dlsym(RTLD_NEXT, "ioctl"));
    return next(request.gpu, request.code, request.argument);
}

extern "C" [[gnu::visibility("default")]] int ioctl(int fd, unsigned long code, ...) noexcept {
    va_list rest;
    va_start(rest, code);
    const Request request{fd, code, va_arg(rest, void*)};
    va_end(rest);
    // The shim passes on what is not for it.
    return _IOC_TYPE(code) == DRM_IOCTL_BASE && !isKernelDrmDevice(fd) ? answer(request) : askShim(request);
}
