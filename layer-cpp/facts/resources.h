#pragma once

#include "base/bits.h"
#include "facts/driver/requirements.h"
#include "facts/support.h"

namespace vkfd::facts {

/// A buffer or an image.
class ResourceFacts {
  public:
    ResourceFacts(Call& call, Object resource) : call_(call), resource_(resource) {}

    Known<Object> handle() const { return resource_; }
    Known<uint32_t> externalTypes() const { return read(&ResourceState::externalTypes); }
    Known<uint32_t> signature() const { return read(&ResourceState::signature); }
    Known<VkImageTiling> tiling() const { return read(&ResourceState::tiling); }
    Known<VkFormat> format() const { return read(&ResourceState::format); }
    Known<bool> hasPlanarFormat() const;
    Known<bool> isDisjoint() const { return read(&ResourceState::isDisjoint); }
    Known<uint64_t> modifier() const;
    Known<uint32_t> memoryPlaneCount() const;
    Known<bool> hasMemoryPlane(VkImageAspectFlags aspect) const;

    Known<uint64_t> requiredSize() const { return requiredPlaneSize({}); }
    Known<uint64_t> requiredPlaneSize(VkImageAspectFlagBits plane) const {
        return partOf(requirements(plane), &query::Requirements::size);
    }
    Known<bool> requiresDedicated() const { return partOf(requirements({}), &query::Requirements::isDedicated); }
    SupportFacts support(VkExternalMemoryHandleTypeFlagBits type) const;

  protected:
    /// A `plane` of 0 is the whole resource.
    Known<query::Requirements> requirements(VkImageAspectFlagBits plane) const;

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

    bool mayAskForRequirements(VkImageAspectFlagBits plane) const;

    Call& call_;
    Object resource_;
};

inline ResourceFacts buffer(Call& call, VkBuffer handle) { return {call, object(VK_OBJECT_TYPE_BUFFER, handle)}; }
inline ResourceFacts image(Call& call, VkImage handle) { return {call, object(VK_OBJECT_TYPE_IMAGE, handle)}; }

/// The buffer, the image or the plane of an image that a call binds to memory.
class BoundFacts : public ResourceFacts {
  public:
    BoundFacts(const ResourceFacts& resource, VkImageAspectFlagBits plane) : ResourceFacts(resource), plane_(plane) {}

    bool isPlane() const { return plane_ != 0; }
    Known<uint64_t> size() const { return requiredPlaneSize(plane_); }
    Known<uint64_t> alignment() const { return partOf(requirements(plane_), &query::Requirements::alignment); }
    Known<uint32_t> memoryTypeBits() const {
        return partOf(requirements(plane_), &query::Requirements::memoryTypeBits);
    }
    Known<bool> allowsMemoryType(uint32_t index) const;

  private:
    VkImageAspectFlagBits plane_;
};

/// Takes the parameters of vkBind*Memory, or a VkBind*MemoryInfo.
BoundFacts bound(Call& call, const auto& bind) {
    if constexpr (requires { bind.buffer; }) {
        return {buffer(call, bind.buffer), {}};
    } else if constexpr (requires { bind.pNext; }) {
        const auto* plane = findInChain<VkBindImagePlaneMemoryInfo>(bind.pNext);
        return {image(call, bind.image), plane != nullptr ? plane->planeAspect : VkImageAspectFlagBits()};
    } else {
        return {image(call, bind.image), {}};
    }
}

}  // namespace vkfd::facts
