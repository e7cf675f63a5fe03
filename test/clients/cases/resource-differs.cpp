#include "harness/all.h"
#include "harness/images.h"

namespace {

#define DIFFERS "VKFD-resource-differs"

constexpr VkFormat rgba = VK_FORMAT_R8G8B8A8_UNORM;
constexpr VkFormat nv12 = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;

VkImage optimal(Gpu& gpu, uint32_t width = 32) { return createImage(gpu, opaqueMemory, imageInfo(width)); }

VkImage linear(Gpu& gpu, uint32_t width, uint32_t height = 16) {
    VkImageCreateInfo info = imageOf(rgba, width, height);
    info.tiling = VK_IMAGE_TILING_LINEAR;
    return createImage(gpu, opaqueMemory, info);
}

/// Memory that the exporter fills as a case says, before or after an export.
struct Pool {
    void put(VkImage image, VkDeviceSize offset = 0) const { bind(gpu, Form::plain, image, memory, offset); }
    SentImage send() const { return {exportMemory(gpu, memory), opaqueMemory, size}; }

    static constexpr VkDeviceSize size = 4 << 20;
    Gpu& gpu;
    VkDeviceMemory memory = allocate(gpu, {opaqueMemory, size});
};

/// Two that are tiled, and have one plane each.
std::pair<uint64_t, uint64_t> tiledModifiers(const Gpu& gpu) {
    auto modifiers = modifiersOf(gpu, rgba);
    std::erase_if(modifiers, [](const auto& each) {
        return each.drmFormatModifier == linearRows || each.drmFormatModifierPlaneCount != 1;
    });
    EXPECT(modifiers.size() >= 2);
    return {modifiers[0].drmFormatModifier, modifiers[1].drmFormatModifier};
}

}  // namespace

// Optimal tiling.

RULE(DIFFERS, "an optimal image of another width", lavapipe | swiftShader | nvk) {
    const int fd = fromChild([] {
        Gpu gpu;
        const Pool pool{gpu};
        pool.put(optimal(gpu));
        return pool.send().fd;
    });
    Gpu gpu;
    importImage(gpu, {fd, opaqueMemory, Pool::size}, optimal(gpu, faulty ? 64 : 32));
}

RULE(DIFFERS, "an optimal image that starts inside the exporter's", lavapipe) {
    Gpu gpu;
    importImage(gpu, exportImage(gpu, optimal(gpu, 1024), opaqueMemory, {.offset = 8192}), optimal(gpu, 1024),
                {.offset = faulty ? 0u : 8192u});
}

RULE(DIFFERS, "an optimal image with texels of another size, and not the sRGB twin", lavapipe | nvk) {
    Gpu gpu;
    const VkFormat format = faulty ? VK_FORMAT_R8G8_UNORM : VK_FORMAT_R8G8B8A8_SRGB;
    importImage(gpu, exportImage(gpu, optimal(gpu), opaqueMemory),
                createImage(gpu, opaqueMemory, imageOf(format, 32, 16)));
}

RULE(DIFFERS, "a linear image over an optimal one", lavapipe) {
    Gpu gpu;
    importImage(gpu, exportImage(gpu, optimal(gpu), opaqueMemory), faulty ? linear(gpu, 32) : optimal(gpu));
}

RULE(DIFFERS, "the second of two images in one allocation", lavapipe) {
    Gpu gpu;
    const Pool pool{gpu};
    pool.put(optimal(gpu, 32));
    pool.put(optimal(gpu, 64), usualSize);
    VkDeviceMemory imported = importImage(gpu, pool.send(), optimal(gpu, 32));
    bind(gpu, Form::plain, optimal(gpu, faulty ? 32 : 64), imported, usualSize);
}

RULE(DIFFERS, "neither of two images that the exporter aliases", lavapipe) {
    Gpu gpu;
    const Pool pool{gpu};
    pool.put(optimal(gpu, 32));
    pool.put(optimal(gpu, 64));
    importImage(gpu, pool.send(), optimal(gpu, faulty ? 128 : 64));
}

RULE(DIFFERS, "what the memory holds when it is exported again", lavapipe | nvk) {
    Gpu gpu;
    const Pool pool{gpu};
    pool.put(optimal(gpu, 32));
    close(pool.send().fd);
    gpu.dropLast();
    pool.put(optimal(gpu, 64));
    importImage(gpu, pool.send(), optimal(gpu, faulty ? 32 : 64));
}

SILENT("an image that the exporter binds after the export", lavapipe) {
    Gpu gpu;
    const Pool pool{gpu};
    pool.put(optimal(gpu, 32));
    const SentImage sent = pool.send();
    pool.put(optimal(gpu, 64), usualSize);
    importImage(gpu, sent, optimal(gpu, 64), {.offset = usualSize});
}

SILENT("another image later on, on both sides", lavapipe) {
    Gpu gpu;
    const Pool pool{gpu};
    pool.put(optimal(gpu, 32));
    VkDeviceMemory imported = importImage(gpu, pool.send(), optimal(gpu, 32));
    pool.put(optimal(gpu, 64));
    bind(gpu, Form::plain, optimal(gpu, 64), imported);
}

RULE(DIFFERS, "more images than a record has room for", lavapipe) {
    Gpu gpu;
    const Pool pool{gpu};
    for (uint32_t index = 0; index < 40; ++index) pool.put(optimal(gpu, 32), index * usualSize);
    // This one has no room, so nothing may be said of the first.
    pool.put(optimal(gpu, 64));
    VkDeviceMemory imported = importImage(gpu, pool.send(), optimal(gpu, 64));
    bind(gpu, Form::plain, optimal(gpu, faulty ? 64 : 32), imported, usualSize);
}

SILENT("an image over the exporter's buffer", lavapipe) {
    Gpu gpu;
    const Pool pool{gpu};
    bind(gpu, Form::withInfo, createBuffer(gpu, opaqueMemory), pool.memory);
    importImage(gpu, pool.send(), optimal(gpu));
}

// Dedication.

RULE(DIFFERS, "a dedicated image imported without dedication", lavapipe | radv | nvk) {
    Gpu gpu;
    const SentImage sent = exportImage(gpu, optimal(gpu), opaqueMemory, dedicated);
    faulty ? importWithoutImage(gpu, sent) : importImage(gpu, sent, optimal(gpu), dedicated);
}

RULE(DIFFERS, "a dedicated buffer imported without dedication", lavapipe) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu, {.size = 4096, .buffer = createBuffer(gpu, opaqueMemory)});
    importMemory(gpu, fd, {.size = 4096, .buffer = faulty ? VK_NULL_HANDLE : createBuffer(gpu, opaqueMemory)});
}

PROGRAM("bind a dedicated-only image to an import without dedication") {
    Gpu gpu({.hasCallback = false});
    importImage(gpu, exportImage(gpu, optimal(gpu), opaqueMemory, dedicated), optimal(gpu));
}

SILENT("a buffer over a dedicated linear image", lavapipe | radv) {
    Gpu gpu;
    const SentImage sent = exportImage(gpu, linear(gpu, 64), opaqueMemory, dedicated);
    bind(gpu, Form::plain, createBuffer(gpu, opaqueMemory), importWithoutImage(gpu, sent));
}

// Linear tiling, where each side's driver picks the pitch.

RULE(DIFFERS, "a narrower linear image, and not a shorter one", lavapipe | swiftShader | radv) {
    Gpu gpu;
    importImage(gpu, exportImage(gpu, linear(gpu, 256), opaqueMemory), faulty ? linear(gpu, 128) : linear(gpu, 256, 8));
}

// Modifiers.

RULE(DIFFERS, "a pitch that is worked out from the width", guest) {
    Gpu gpu;
    const VkImageCreateInfo info = imageOf(rgba, 48, 16);
    const int fd = fromChild([&] {
        Gpu exporter;
        return exportImage(exporter, createWithLayout(exporter, info, {{.rowPitch = 256}}), dmaBuf).fd;
    });
    importAsSent(gpu, {fd, dmaBuf, usualSize, 0, linearRows, {{.rowPitch = faulty ? 192u : 256u}}}, info, {});
}

RULE(DIFFERS, "a crop with a pitch of its own", guest | radv | nvk) {
    Gpu gpu;
    SentImage sent = exportWithModifier(gpu, imageOf(rgba, 128, 64));
    if (faulty) sent.planes[0].rowPitch /= 2;
    importAsSent(gpu, sent, imageOf(rgba, 64, 32));
}

RULE(DIFFERS, "an offset that no crop explains", guest) {
    Gpu gpu;
    SentImage sent = exportWithModifier(gpu, imageOf(rgba, 128, 64), {});
    sent.planes[0].offset = 8 * sent.planes[0].rowPitch + 256;
    importAsSent(gpu, sent, faulty ? imageOf(rgba, 128, 64) : imageOf(rgba, 64, 56), {});
}

RULE(DIFFERS, "twice the pitch, and not one field of a frame", guest) {
    Gpu gpu;
    SentImage sent = exportWithModifier(gpu, imageOf(rgba, 128, 64), {});
    sent.planes[0].rowPitch *= 2;
    importAsSent(gpu, sent, imageOf(rgba, 128, faulty ? 64 : 32), {});
}

SILENT("the exporter's bind offset as the importer's plane offset", guest) {
    Gpu gpu;
    SentImage sent = exportWithModifier(gpu, imageOf(rgba, 128, 64), {.offset = usualSize});
    sent.planes[0].offset += usualSize;
    importAsSent(gpu, sent, imageOf(rgba, 128, 64), {});
}

RULE(DIFFERS, "linear for a tiled image", radv | nvk) {
    Gpu gpu;
    const VkImageCreateInfo info = imageOf(rgba, 256, 256);
    SentImage sent = exportWithModifier(gpu, info, dedicated, tiledModifiers(gpu).first);
    if (faulty) sent.modifier = linearRows;
    importAsSent(gpu, sent, info);
}

RULE(DIFFERS, "another modifier, chosen from a list", radv | nvk) {
    Gpu gpu;
    const VkImageCreateInfo info = imageOf(rgba, 256, 256);
    const auto [exported, other] = tiledModifiers(gpu);
    importImage(gpu, exportWithModifier(gpu, info, dedicated, exported),
                createWithModifier(gpu, info, faulty ? other : exported), dedicated);
}

SILENT("each modifier with the layout that it was exported with, and as its sRGB twin", radv | nvk) {
    Gpu gpu;
    const auto modifiers = modifiersOf(gpu, rgba);
    EXPECT(modifiers.size() > 2);
    for (const auto& each : modifiers) {
        for (const VkFormat format : {rgba, VK_FORMAT_R8G8B8A8_SRGB}) {
            importAsSent(gpu, exportWithModifier(gpu, imageOf(rgba, 300, 200), dedicated, each.drmFormatModifier),
                         imageOf(format, 300, 200));
        }
    }
}

RULE(DIFFERS, "a second plane that is placed by the height of a crop", radv) {
    Gpu gpu;
    SentImage sent = exportWithModifier(gpu, imageOf(nv12, 256, 64));
    if (faulty) sent.planes[1].offset = 48 * sent.planes[0].rowPitch;
    importAsSent(gpu, sent, imageOf(nv12, 256, 48));
}

RULE(DIFFERS, "one plane as its own image, with a wrong pitch", radv) {
    Gpu gpu;
    const SentImage frame = exportWithModifier(gpu, imageOf(nv12, 512, 64));
    SentImage luma = frame, chroma = frame;
    luma.fd = dup(frame.fd);
    luma.planes = {frame.planes[0]};
    chroma.planes = {frame.planes[1]};
    if (faulty) chroma.planes[0].rowPitch /= 2;
    importAsSent(gpu, luma, imageOf(VK_FORMAT_R8_UNORM, 512, 64));
    importAsSent(gpu, chroma, imageOf(VK_FORMAT_R8G8_UNORM, 128, 32));
}

SILENT("a buffer over a dma-buf's linear image", guest | radv) {
    Gpu gpu;
    const SentImage sent = exportWithModifier(gpu, imageOf(rgba, 128, 64));
    bind(gpu, Form::plain, createBuffer(gpu, dmaBuf), importWithoutImage(gpu, sent));
}
