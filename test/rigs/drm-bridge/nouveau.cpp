#include "bridge.h"

// The header is for C, and names a field `class`.
#pragma GCC diagnostic push
#ifdef __clang__
#pragma GCC diagnostic ignored "-Wkeyword-macro"
#endif
#define class objectClass
#include <nouveau_drm.h>
#undef class
#pragma GCC diagnostic pop

namespace {

int create(const Request& request) {
    if (askShim(request) != 0) return -1;
    const drm_nouveau_gem_info& made = request.as<drm_nouveau_gem_new>().info;
    bufferOf(request.gpu, made.handle) = {made.size};
    return 0;
}

int describe(const Request& request) {
    if (askShim(request) != 0) return -1;
    request.as<drm_nouveau_gem_info>().domain = NOUVEAU_GEM_DOMAIN_GART;
    return 0;
}

/// The shim knows none of these, and complains on standard error.
std::optional<int> getParameter(drm_nouveau_getparam& query) {
    switch (query.param) {
        case NOUVEAU_GETPARAM_EXEC_PUSH_MAX:
            query.value = 512;
            return 0;
        case NOUVEAU_GETPARAM_VRAM_BAR_SIZE:
            query.value = 256 << 20;
            return 0;
        case NOUVEAU_GETPARAM_VRAM_USED:
        // NVK offers DRM modifiers only with this.
        case NOUVEAU_GETPARAM_HAS_VMA_TILEMODE:
            query.value = 1;
            return 0;
        default:
            return std::nullopt;
    }
}

template <class Job>
int finish(const Job& job) {
    for (const auto& each : arrayAt<drm_nouveau_sync>(job.sig_ptr, job.sig_count))
        signalSyncobj(each.handle, each.timeline_value);
    return 0;
}

constexpr unsigned long gemNew = DRM_IOWR(DRM_COMMAND_BASE + DRM_NOUVEAU_GEM_NEW, drm_nouveau_gem_new);
constexpr unsigned long gemInfo = DRM_IOWR(DRM_COMMAND_BASE + DRM_NOUVEAU_GEM_INFO, drm_nouveau_gem_info);

}  // namespace

uint32_t chip::createBuffer(int gpu, uint64_t size) {
    drm_nouveau_gem_new creation{.info = {.size = size}};
    askShim({gpu, gemNew, &creation});
    return creation.info.handle;
}

std::optional<int> chip::answer(const Request& request) {
    if (request.is(DRM_IOCTL_NOUVEAU_GETPARAM)) return getParameter(request.as<drm_nouveau_getparam>());
    if (request.is(gemNew)) return create(request);
    if (request.is(gemInfo)) return describe(request);
    if (request.is(DRM_IOCTL_NOUVEAU_EXEC)) return finish(request.as<drm_nouveau_exec>());
    if (request.is(DRM_IOCTL_NOUVEAU_VM_BIND)) return finish(request.as<drm_nouveau_vm_bind>());
    return std::nullopt;
}
