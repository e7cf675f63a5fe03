#pragma once

#include "model/call.h"
#include "model/descriptions/description.h"

namespace vkfd::query {

/// Where a call puts a resource.
struct Place {
    Object resource;
    uint64_t memory = 0;
    uint64_t offset = 0;
    /// The plane of a disjoint image, or 0.
    VkImageAspectFlagBits plane = {};
};

Place placeOf(const VkBindImageMemoryInfo& info);
Place placeOf(const VkBindBufferMemoryInfo& info);

/// The resource as the program described it, with no question to the driver and so without a size.
/// Unknown for one that cannot be shared as a descriptor.
Known<PlacedResource> asGiven(Call& call, const Place& place);

/// With its size and its real layout. The call must name the resource, so that no other thread destroys it meanwhile.
Known<PlacedResource> asPlaced(Call& call, const Place& place);

}  // namespace vkfd::query
