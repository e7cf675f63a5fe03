#include "harness/all.h"
#include "harness/binders.h"

namespace {

/// From a process without the layer, so that no rule on the exporter's side has a say.
VkDeviceMemory importForeign(Gpu& gpu, Allocation allocation) {
    allocation.exportable = 0;
    return importMemory(gpu, newMemoryFile(usualSize), allocation);
}

const bool areRegistered = forEachBinder([](auto binder) {
    const std::string required = binder.ids("buffer-01444", "image-01445");
    ADD_RULE(required, "not dedicated", testDriver, [=] {
        quirks("requires-dedicated");
        Gpu gpu;
        const auto resource = binder.create(gpu);
        bind(gpu, binder.form, resource, allocate(gpu, faulty ? Allocation{opaqueMemory} : dedicatedTo(resource)));
    });
    ADD_RULE(required, "an import of a dedicated-only type", testDriver, [=] {
        quirks("picky,dedicated-only");
        Gpu gpu;
        const auto resource = binder.create(gpu, opaqueMemory, true);
        bind(gpu, binder.form, resource, importForeign(gpu, faulty ? Allocation() : dedicatedTo(resource)));
    });

    const std::string misused = binder.ids("memory-01508", "memory-02628");
    ADD_RULE(misused, "the resource's twin", lavapipe, [=] {
        Gpu gpu;
        const auto resource = binder.create(gpu);
        bind(gpu, binder.form, faulty ? binder.create(gpu) : resource, allocate(gpu, dedicatedTo(resource)));
    });
    ADD_RULE(misused, "at an offset", lavapipe, [=] {
        Gpu gpu;
        const auto resource = binder.create(gpu);
        Allocation allocation = dedicatedTo(resource);
        allocation.size = requiredSize(gpu, resource);
        bind(gpu, binder.form, resource, allocate(gpu, allocation), faulty ? 256 : 0);
    });
    ADD_RULE(binder.ids("memory-10925", "memory-10926"), "dedicated to the other kind of resource", lavapipe, [=] {
        Gpu gpu;
        const auto resource = binder.create(gpu);
        const Allocation other = binder.isBuffer ? dedicatedTo(createImage(gpu, opaqueMemory))
                                                 : dedicatedTo(createBuffer(gpu, opaqueMemory));
        bind(gpu, binder.form, resource, allocate(gpu, faulty ? other : dedicatedTo(resource)));
    });
});

void allocateOneByteShort(Gpu& gpu, auto resource) {
    Allocation allocation = dedicatedTo(resource);
    allocation.size = requiredSize(gpu, resource) - (faulty ? 1 : 0);
    allocate(gpu, allocation);
}

#define DEDICATED "VUID-VkMemoryDedicatedAllocateInfo-"

}  // namespace

RULE(DEDICATED "image-01432", "an image and a buffer", lavapipe) {
    Gpu gpu;
    Allocation allocation = dedicatedTo(createImage(gpu, opaqueMemory));
    if (faulty) allocation.buffer = createBuffer(gpu, opaqueMemory);
    allocate(gpu, allocation);
}

RULE(DEDICATED "image-01797", "a disjoint image", swiftShader) {
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    info.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
    info.flags = faulty ? VK_IMAGE_CREATE_DISJOINT_BIT : 0;
    allocate(gpu, dedicatedTo(createImage(gpu, opaqueMemory, info)));
}

RULE(DEDICATED "image-02964", "one byte short", lavapipe | radv) {
    Gpu gpu;
    allocateOneByteShort(gpu, createImage(gpu, opaqueMemory));
}

RULE(DEDICATED "buffer-02965", "one byte short", lavapipe) {
    Gpu gpu;
    allocateOneByteShort(gpu, createBuffer(gpu, opaqueMemory));
}

RULE("VUID-vkBindImageMemory-image-01445", "an optimal image with a stencil usage, on a plain import", radv) {
    Gpu gpu;
    const VkImageStencilUsageCreateInfo stencil{S_TYPE(IMAGE_STENCIL_USAGE_CREATE_INFO), nullptr,
                                                VK_IMAGE_USAGE_SAMPLED_BIT};
    VkImageCreateInfo info = imageInfo();
    info.pNext = &stencil;
    info.format = VK_FORMAT_S8_UINT;
    VkImage image = createImage(gpu, opaqueMemory, info);
    const Allocation allocation{.image = faulty ? VK_NULL_HANDLE : image};
    bind(gpu, Form::plain, image, importMemory(gpu, exportNewMemory(gpu, allocation), allocation));
}

RULE("VUID-vkBindImageMemory-image-01445", "dedicated to another image", radv) {
    Gpu gpu;
    VkImage image = createImage(gpu, opaqueMemory);
    VkImage owner = faulty ? createImage(gpu, opaqueMemory) : image;
    bind(gpu, Form::plain, image, allocate(gpu, {opaqueMemory, requiredSize(gpu, image), 0, owner}));
}
