// A dedicated import of opaque memory needs the exporter's very resource.
#include "harness/all.h"
#include "harness/images.h"

namespace {

#define IMAGE "VUID-VkMemoryDedicatedAllocateInfo-image-01878"
#define BUFFER "VUID-VkMemoryDedicatedAllocateInfo-buffer-01879"

void shareDedicated(const VkImageCreateInfo& exported, const VkImageCreateInfo& imported) {
    Gpu gpu;
    const SentImage sent = exportImage(gpu, createImage(gpu, opaqueMemory, exported), opaqueMemory, dedicated);
    importImage(gpu, sent, createImage(gpu, opaqueMemory, imported), dedicated);
}

void shareDedicated(const VkBufferCreateInfo& exported, const VkBufferCreateInfo& imported) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu, {.size = 4096, .buffer = createBuffer(gpu, opaqueMemory, exported)});
    importMemory(gpu, fd, {.size = 4096, .buffer = createBuffer(gpu, opaqueMemory, imported)});
}

/// A mutable image, with a list of these formats unless there are none.
struct Mutable {
    explicit Mutable(std::vector<VkFormat> listed) : formats(std::move(listed)) {
        info.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
        if (!formats.empty()) info.pNext = &list;
    }

    std::vector<VkFormat> formats;
    VkImageFormatListCreateInfo list{S_TYPE(IMAGE_FORMAT_LIST_CREATE_INFO), nullptr,
                                     static_cast<uint32_t>(formats.size()), formats.data()};
    VkImageCreateInfo info = imageInfo();
};

constexpr VkFormat unorm = VK_FORMAT_R8G8B8A8_UNORM;
constexpr VkFormat srgb = VK_FORMAT_R8G8B8A8_SRGB;

/// VkBufferUsageFlags2CreateInfo, which these headers lack.
struct WideUsage {
    VkStructureType sType = static_cast<VkStructureType>(1000470006);
    const void* pNext = nullptr;
    uint64_t usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT;
};

template <class Info>
Info chaining(Info info, const void* next) {
    info.pNext = next;
    return info;
}

}  // namespace

RULE(IMAGE, "without the exporter's mutable format", lavapipe | radv | nvk) {
    shareDedicated(Mutable({}).info, faulty ? imageInfo() : Mutable({}).info);
}

RULE(IMAGE, "without the exporter's format list", lavapipe | radv) {
    shareDedicated(Mutable({unorm, srgb}).info, faulty ? Mutable({}).info : Mutable({srgb, unorm}).info);
}

RULE(IMAGE, "a long format list that differs at its end", lavapipe) {
    std::vector<VkFormat> formats;
    for (int format = unorm; format <= VK_FORMAT_B8G8R8A8_SRGB; ++format) formats.push_back(VkFormat(format));
    const Mutable exported(formats);
    if (faulty) formats.back() = VK_FORMAT_R32_UINT;
    shareDedicated(exported.info, Mutable(formats).info);
}

RULE(IMAGE, "another stencil usage", lavapipe | radv) {
    const VkImageCreateInfo info = imageOf(VK_FORMAT_D32_SFLOAT_S8_UINT, 32, 16);
    const VkImageStencilUsageCreateInfo stencil{S_TYPE(IMAGE_STENCIL_USAGE_CREATE_INFO), nullptr,
                                                faulty ? VkFlags{VK_IMAGE_USAGE_TRANSFER_DST_BIT} : info.usage};
    shareDedicated(chaining(info, &stencil), info);
}

RULE(IMAGE, "another width, beside a struct from the future", testDriver) {
    shareDedicated(chaining(imageInfo(), &unknownStruct), imageInfo(faulty ? 16 : 32));
}

SILENT("a usage that a struct from the future may replace", testDriver) {
    VkImageCreateInfo replaced = chaining(imageInfo(), &unknownStruct);
    replaced.usage = VK_IMAGE_USAGE_STORAGE_BIT;
    shareDedicated(replaced, imageInfo());
}

SILENT("the alias flag on one side, which being external implies", lavapipe) {
    VkImageCreateInfo aliased = imageInfo();
    aliased.flags = VK_IMAGE_CREATE_ALIAS_BIT;
    shareDedicated(aliased, imageInfo());
}

RULE(BUFFER, "another 64-bit usage", testDriver) {
    const WideUsage exported{.usage = uint64_t{1} << 32};
    const WideUsage imported{.usage = uint64_t{1} << (faulty ? 33 : 32)};
    shareDedicated(chaining(bufferInfo(), &exported), chaining(bufferInfo(), &imported));
}

SILENT("the same usage, in 64 bits on one side only", testDriver) {
    const WideUsage wide;
    VkBufferCreateInfo exported = chaining(bufferInfo(), &wide);
    exported.usage = VK_BUFFER_USAGE_INDEX_BUFFER_BIT;
    shareDedicated(exported, bufferInfo());
}
