#include <amdgpu_drm.h>

#include <cstring>

#include "bridge.h"

namespace {

drm_amdgpu_gem_create_in inSystemMemory(uint64_t size) {
    return {.bo_size = size, .alignment = 4096, .domains = AMDGPU_GEM_DOMAIN_GTT};
}

int create(const Request& request) {
    auto& creation = request.as<drm_amdgpu_gem_create>();
    // The answer overwrites the question.
    const uint64_t size = creation.in.bo_size;
    if (askShim(request) != 0) return -1;
    bufferOf(request.gpu, creation.out.handle) = {size};
    return 0;
}

void describe(int gpu, const drm_amdgpu_gem_op& query) {
    if (query.op == AMDGPU_GEM_OP_GET_GEM_CREATE_INFO)
        arrayAt<drm_amdgpu_gem_create_in>(query.value, 1)[0] = inSystemMemory(bufferOf(gpu, query.handle).size);
}

void accessMetadata(int gpu, drm_amdgpu_gem_metadata& access) {
    std::vector<char>& stored = bufferOf(gpu, access.handle).metadata;
    stored.resize(sizeof access.data);
    if (access.op == AMDGPU_GEM_METADATA_OP_SET_METADATA) {
        std::memcpy(stored.data(), &access.data, stored.size());
    } else {
        std::memcpy(&access.data, stored.data(), stored.size());
    }
}

template <class Element>
std::span<Element> elementsOf(const drm_amdgpu_cs_chunk& chunk) {
    return arrayAt<Element>(chunk.chunk_data, chunk.length_dw * sizeof(uint32_t) / sizeof(Element));
}

void finish(const drm_amdgpu_cs_in& submission) {
    for (const auto* chunk : arrayAt<const drm_amdgpu_cs_chunk*>(submission.chunks, submission.num_chunks)) {
        if (chunk->chunk_id == AMDGPU_CHUNK_ID_SYNCOBJ_OUT) {
            for (const auto& each : elementsOf<drm_amdgpu_cs_chunk_sem>(*chunk)) signalSyncobj(each.handle, 0);
        } else if (chunk->chunk_id == AMDGPU_CHUNK_ID_SYNCOBJ_TIMELINE_SIGNAL) {
            for (const auto& each : elementsOf<drm_amdgpu_cs_chunk_syncobj>(*chunk))
                signalSyncobj(each.handle, each.point);
        }
    }
}

}  // namespace

uint32_t chip::createBuffer(int gpu, uint64_t size) {
    drm_amdgpu_gem_create creation{.in = inSystemMemory(size)};
    askShim({gpu, DRM_IOCTL_AMDGPU_GEM_CREATE, &creation});
    return creation.out.handle;
}

std::optional<int> chip::answer(const Request& request) {
    if (request.is(DRM_IOCTL_AMDGPU_GEM_CREATE)) return create(request);
    if (request.is(DRM_IOCTL_AMDGPU_GEM_OP)) {
        describe(request.gpu, request.as<drm_amdgpu_gem_op>());
    } else if (request.is(DRM_IOCTL_AMDGPU_GEM_METADATA)) {
        accessMetadata(request.gpu, request.as<drm_amdgpu_gem_metadata>());
    } else if (request.is(DRM_IOCTL_AMDGPU_CS)) {
        finish(request.as<drm_amdgpu_cs>().in);
    } else if (request.is(DRM_IOCTL_AMDGPU_WAIT_CS)) {
        // Not busy.
        request.as<drm_amdgpu_wait_cs>().out = {};
    } else if (request.is(DRM_IOCTL_AMDGPU_CTX)) {
        // No reset has happened. The shim would leave the question in place of the answer.
        request.as<drm_amdgpu_ctx>().out = {};
    } else {
        return std::nullopt;
    }
    return 0;
}
