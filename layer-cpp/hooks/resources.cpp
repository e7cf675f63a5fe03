// Buffers and images.
#include "base/digest.h"
#include "facts/driver/chains.h"
#include "facts/support.h"
#include "hooks/common.h"

namespace vkfd::hooks::resources {
namespace {

/// Unknown if chained 64-bit flags may stand in for one of the parameters. Never 0, which a record uses for unknown.
Known<uint32_t> signatureOf(const void* pNext, std::initializer_list<uint64_t> parameters) {
    if (query::chainMayConcern(pNext, "Flags2")) return unknown;
    return (Digest().addNumbers(parameters).value() & OriginRecord::signatureBits) | 1;
}

bool addsNothingTo(VkStructureType query, const void* pNext) {
    return allInChain(pNext, [&](VkStructureType sType) { return query::isLeftOutOf(query, sType); });
}

/// The driver is asked only about a resource that is external.
template <class ExternalInfo>
ResourceState externalStateOf(const auto& planned) {
    ResourceState resource;
    const auto* external = findInChain<ExternalInfo>(planned.info.pNext);
    if (!Chain::isEndless(planned.info.pNext)) resource.externalTypes = external != nullptr ? external->handleTypes : 0;
    for (const auto type : bits<VkExternalMemoryHandleTypeFlagBits>(resource.externalTypes.value_or(0))) {
        resource.support.add(type, planned.support(type).answer);
    }
    return resource;
}

void record(Call& call, ObjectTable<ResourceState> DeviceState::*table, uint64_t id, ResourceState resource) {
    call.update([&](DeviceState& state) {
        for (const uint32_t type : bits<uint32_t>(resource.externalTypes.value_or(0)))
            state.features.get<DemonstratedSupport>().best.add(type, resource.support.find(type));
        (state.*table).add(id, std::move(resource));
    });
}

}  // namespace

void after(Call& call, const args::vkCreateBuffer& args) {
    if (!call.succeeded()) return;
    const VkBufferCreateInfo& info = *args.pCreateInfo;
    ResourceState buffer = externalStateOf<VkExternalMemoryBufferCreateInfo>(facts::plannedBuffer(call, info));
    buffer.isDisjoint = false;
    buffer.signature = signatureOf(info.pNext, {info.flags, info.size, info.usage});
    if (addsNothingTo(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, info.pNext))
        buffer.kind = ResourceKind{info.flags, info.usage};
    record(call, &DeviceState::buffers, idOf(*args.pBuffer), std::move(buffer));
}

void before(Call& call, const args::vkDestroyBuffer& args) {
    destroy(call, object(VK_OBJECT_TYPE_BUFFER, args.buffer));
}

void after(Call& call, const args::vkCreateImage& args) {
    if (!call.succeeded()) return;
    const VkImageCreateInfo& info = *args.pCreateInfo;
    ResourceState image = externalStateOf<VkExternalMemoryImageCreateInfo>(facts::plannedImage(call, info));
    image.tiling = info.tiling;
    image.format = info.format;
    const auto number = [](auto value) { return static_cast<uint64_t>(value); };
    image.signature =
        signatureOf(info.pNext, {info.flags, number(info.imageType), number(info.format), info.extent.width,
                                 info.extent.height, info.extent.depth, info.mipLevels, info.arrayLayers,
                                 number(info.samples), number(info.tiling), info.usage});
    if (!query::chainMayConcern(info.pNext, "CreateFlags2"))
        image.isDisjoint = has(info.flags, VK_IMAGE_CREATE_DISJOINT_BIT);
    if (addsNothingTo(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2, info.pNext))
        image.kind = ResourceKind{info.flags, info.usage, info.imageType, info.format, info.tiling};
    record(call, &DeviceState::images, idOf(*args.pImage), std::move(image));
}

void before(Call& call, const args::vkDestroyImage& args) { destroy(call, object(VK_OBJECT_TYPE_IMAGE, args.image)); }

void after(Call& call, const args::vkGetSwapchainImagesKHR& args) {
    if (call.result() != VK_SUCCESS && call.result() != VK_INCOMPLETE) return;
    call.update([&](DeviceState& state) {
        std::vector<uint64_t>& known = state.imagesOfSwapchain[idOf(args.swapchain)];
        for (const VkImage image : elements(args.pSwapchainImages, *args.pSwapchainImageCount)) {
            if (contains(known, idOf(image))) continue;
            known.push_back(idOf(image));
            state.images.add(idOf(image), {});
        }
    });
}

void before(Call& call, const args::vkDestroySwapchainKHR& args) {
    call.update([&](DeviceState& state) {
        const auto images = state.imagesOfSwapchain.extract(idOf(args.swapchain));
        if (!images) return;
        for (const uint64_t image : images.mapped()) state.remove({VK_OBJECT_TYPE_IMAGE, image});
    });
}

}  // namespace vkfd::hooks::resources
