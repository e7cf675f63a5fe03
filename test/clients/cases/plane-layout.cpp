#include "harness/all.h"
#include "harness/images.h"

namespace {

#define LAYOUT "VKFD-plane-layout"

constexpr VkFormat rgba = VK_FORMAT_R8G8B8A8_UNORM;
constexpr VkFormat nv12 = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;

void create(const VkImageCreateInfo& info, const std::vector<VkSubresourceLayout>& planes) {
    Gpu gpu;
    createWithLayout(gpu, info, planes);
}

/// 16 rows in a dma-buf of 4096 bytes that Vulkan did not make. The test driver wants that much for any image.
void importForeign(uint32_t width, VkSubresourceLayout plane, Placement placement) {
    quirks("dma-buf,linear-modifier");
    Gpu gpu;
    importAsSent(gpu, {newDmaBuf(4096), dmaBuf, 4096, 1, linearRows, {plane}}, imageOf(rgba, width, 16), placement);
}

}  // namespace

RULE(LAYOUT, "a pitch in texels", guest | radv | nvk) {
    create(imageOf(rgba, 256, 16), {{.rowPitch = faulty ? 256u : 1024u}});
}

RULE(LAYOUT, "a pitch that is one byte short", testDriver) {
    quirks("dma-buf,linear-modifier");
    create(imageOf(rgba, 33, 16), {{.rowPitch = faulty ? 131u : 132u}});
}

RULE(LAYOUT, "half the pitch for a plane of pairs", radv) {
    create(imageOf(nv12, 512, 64), {{.rowPitch = 512}, {.offset = 512 * 64, .rowPitch = faulty ? 256u : 512u}});
}

RULE(LAYOUT, "a second plane without its offset", radv) {
    create(imageOf(nv12, 512, 64), {{.rowPitch = 512}, {.offset = faulty ? 0u : 512u * 64, .rowPitch = 512}});
}

RULE(LAYOUT, "a second plane that is placed by the width, and not the pitch", radv) {
    create(imageOf(nv12, 256, 64), {{.rowPitch = 512}, {.offset = (faulty ? 256u : 512u) * 64, .rowPitch = 512}});
}

RULE(LAYOUT, "two planes that take turns within each row", radv) {
    constexpr VkDeviceSize lumaSize = 1024 * 64;
    create(imageOf(VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM, 1024, 64),
           {{.rowPitch = 1024},
            {.offset = lumaSize, .rowPitch = 1024},
            {.offset = lumaSize + (faulty ? 256 : 512), .rowPitch = 1024}});
}

RULE(LAYOUT, "a plane that ends past the dma-buf, at its binding", guestTestDriver) {
    // The last row needs no padding.
    importForeign(32, {.offset = faulty ? 132u : 128u, .rowPitch = 256}, {});
}

RULE(LAYOUT, "a plane that ends past the dma-buf, at its dedicated import", guestTestDriver) {
    importForeign(64, {.rowPitch = faulty ? 512u : 256u}, dedicated);
}

RULE(LAYOUT, "a pitch so large that the plane's end wraps around", guestTestDriver) {
    importForeign(64, {.rowPitch = faulty ? UINT64_MAX / 15 + 1 : 256u}, dedicated);
}
