#pragma once

#include "facts/resources.h"

namespace vkfd::facts {

class MemoryFacts {
  public:
    explicit MemoryFacts(const Known<MemoryState>& state) : state_(state) {}

    const Known<MemoryState>& state() const { return state_; }

    Known<uint64_t> size() const { return partOf(state_, &MemoryState::size); }
    Known<uint32_t> typeIndex() const { return partOf(state_, &MemoryState::typeIndex); }
    Known<bool> isHostVisible() const { return partOf(state_, &MemoryState::isHostVisible); }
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

}  // namespace vkfd::facts
