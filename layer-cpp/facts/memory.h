#pragma once

#include "facts/driver/requirements.h"
#include "facts/support.h"

namespace vkfd::facts {

class MemoryFacts {
  public:
    explicit MemoryFacts(const Known<MemoryState>& state) : state_(state) {}

    const Known<MemoryState>& state() const { return state_; }

    Known<uint64_t> size() const { return partOf(state_, &MemoryState::size); }
    Known<uint32_t> exportTypes() const { return partOf(state_, &MemoryState::exportTypes); }
    Known<VkExternalMemoryHandleTypeFlagBits> importType() const { return partOf(state_, &MemoryState::importType); }
    Known<bool> isDedicated() const;
    Known<VkBuffer> dedicatedBuffer() const { return dedicatedTo<VkBuffer>(Dedication::buffer); }
    Known<VkImage> dedicatedImage() const { return dedicatedTo<VkImage>(Dedication::image); }
    Known<uint32_t> deviceMask() const { return partOf(state_, &MemoryState::deviceMask); }
    Known<uint32_t> instanceCount() const;

  private:
    template <class Handle>
    Known<Handle> dedicatedTo(Dedication kind) const {
        if (!state_ || !state_->dedication) return unknown;
        return handleOf<Handle>(state_->dedication == kind ? state_->resource : 0);
    }

    Known<MemoryState> state_;
};

MemoryFacts memory(Call& call, VkDeviceMemory handle);

class AllocationFacts : public MemoryFacts {
  public:
    AllocationFacts(Call& call, const Known<MemoryState>& planned) : MemoryFacts(planned), call_(call) {}

    SupportFacts support(VkExternalMemoryHandleTypeFlagBits type) const;

  private:
    Call& call_;
};

AllocationFacts allocation(Call& call, const VkMemoryAllocateInfo& info);

class ResourceFacts {
  public:
    ResourceFacts(Call& call, Object resource) : call_(call), resource_(resource) {}

    Known<uint32_t> externalTypes() const { return read(&ResourceState::externalTypes); }
    Known<uint32_t> signature() const { return read(&ResourceState::signature); }
    Known<VkImageTiling> tiling() const { return read(&ResourceState::tiling); }
    Known<uint64_t> requiredSize() const { return requiredPlaneSize({}); }
    Known<uint64_t> requiredPlaneSize(VkImageAspectFlagBits plane) const {
        return partOf(requirements(plane), &query::Requirements::size);
    }
    Known<bool> requiresDedicated() const { return partOf(requirements({}), &query::Requirements::isDedicated); }
    SupportFacts support(VkExternalMemoryHandleTypeFlagBits type) const;

  private:
    ResourceState* findIn(DeviceState& state) const {
        return (resource_.type == VK_OBJECT_TYPE_BUFFER ? state.buffers : state.images).find(resource_.id);
    }

    template <class Part>
    Known<Part> read(Known<Part> ResourceState::*part) const {
        return call_.ask([&](DeviceState& state) {
            const ResourceState* found = findIn(state);
            return found != nullptr ? found->*part : unknown;
        });
    }

    Known<query::Requirements> requirements(VkImageAspectFlagBits plane) const;

    Call& call_;
    Object resource_;
};

inline ResourceFacts buffer(Call& call, VkBuffer handle) { return {call, object(VK_OBJECT_TYPE_BUFFER, handle)}; }
inline ResourceFacts image(Call& call, VkImage handle) { return {call, object(VK_OBJECT_TYPE_IMAGE, handle)}; }

}  // namespace vkfd::facts
