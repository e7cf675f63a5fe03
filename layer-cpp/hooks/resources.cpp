// Buffers and images.
#include "base/digest.h"
#include "facts/driver/capabilities.h"
#include "facts/support.h"
#include "hooks/common.h"

namespace vkfd::hooks::resources {
namespace {

/// Unknown if a chained struct may stand in for one of the parameters. Never 0, which a record uses for unknown.
Known<uint32_t> signatureOf(const void* pNext, std::initializer_list<uint64_t> parameters) {
    const auto isHarmless = [](VkStructureType sType) {
        return query::isLeftOutOfQueries(sType) || sType == VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO;
    };
    if (!allInChain(pNext, isHarmless)) return unknown;
    return (Digest().addNumbers(parameters).value() & OriginRecord::signatureBits) | 1;
}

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

}  // namespace

void after(Call& call, const args::vkCreateBuffer& args) {
    if (!call.succeeded()) return;
    const VkBufferCreateInfo& info = *args.pCreateInfo;
    ResourceState buffer = externalStateOf<VkExternalMemoryBufferCreateInfo>(facts::plannedBuffer(call, info));
    buffer.isDisjoint = false;
    buffer.signature = signatureOf(info.pNext, {info.flags, info.size, info.usage});
    call.update([&](DeviceState& state) { state.buffers.add(idOf(*args.pBuffer), std::move(buffer)); });
}

void before(Call& call, const args::vkDestroyBuffer& args) {
    destroy(call, object(VK_OBJECT_TYPE_BUFFER, args.buffer));
}

void after(Call& call, const args::vkCreateImage& args) {
    if (!call.succeeded()) return;
    const VkImageCreateInfo& info = *args.pCreateInfo;
    ResourceState image = externalStateOf<VkExternalMemoryImageCreateInfo>(facts::plannedImage(call, info));
    image.tiling = info.tiling;
    const auto number = [](auto value) { return static_cast<uint64_t>(value); };
    image.signature =
        signatureOf(info.pNext, {info.flags, number(info.imageType), number(info.format), info.extent.width,
                                 info.extent.height, info.extent.depth, info.mipLevels, info.arrayLayers,
                                 number(info.samples), number(info.tiling), info.usage});
    // Whatever may stand in for the parameters may stand in for this flag.
    if (image.signature) image.isDisjoint = has(info.flags, VK_IMAGE_CREATE_DISJOINT_BIT);
    call.update([&](DeviceState& state) { state.images.add(idOf(*args.pImage), std::move(image)); });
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
