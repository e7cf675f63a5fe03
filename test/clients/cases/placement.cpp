#include <bit>

#include "harness/all.h"
#include "harness/binders.h"

namespace {

/// The first type that the resource allows, or in a faulty run the first that it does not.
uint32_t typeFor(const VkMemoryRequirements& needs) {
    return static_cast<uint32_t>(std::countr_zero(faulty ? ~needs.memoryTypeBits : needs.memoryTypeBits));
}

VkMemoryRequirements needsOf(const Gpu& gpu, VkBuffer buffer) {
    VkMemoryRequirements needs{};
    vkGetBufferMemoryRequirements(gpu.device, buffer, &needs);
    return needs;
}

VkMemoryRequirements needsOf(const Gpu& gpu, VkImage image) {
    VkMemoryRequirements needs{};
    vkGetImageMemoryRequirements(gpu.device, image, &needs);
    return needs;
}

VkDeviceSize shortIfFaulty(VkDeviceSize size) { return faulty ? size - 1 : size; }
VkDeviceSize offsetFor(const VkMemoryRequirements& needs) { return faulty ? needs.alignment / 2 : needs.alignment; }

const bool areRegistered = forEachBinder([](auto binder) {
    ADD_RULE(binder.ids("memory-01035", "memory-01047", "pNext-01615"), "another memory type", radv, [=] {
        Gpu gpu;
        const auto resource = binder.create(gpu);
        Allocation allocation = dedicatedTo(resource);
        allocation.typeIndex = typeFor(needsOf(gpu, resource));
        bind(gpu, binder.form, resource, allocate(gpu, allocation));
    });
    ADD_RULE(binder.ids("None-10739 memoryOffset-01036", "None-10735 memoryOffset-01048", "pNext-01616"),
             "half aligned", lavapipe, [=] {
                 Gpu gpu;
                 const auto resource = binder.create(gpu);
                 bind(gpu, binder.form, resource, importedMemory(gpu), offsetFor(needsOf(gpu, resource)));
             });

    const std::string size = binder.ids("None-10741 size-01037", "None-10737 size-01049", "pNext-01617");
    ADD_RULE(size, "one byte short", lavapipe, [=] {
        Gpu gpu;
        const auto resource = binder.create(gpu);
        bind(gpu, binder.form, resource,
             allocate(gpu, {opaqueMemory, shortIfFaulty(4096 + requiredSize(gpu, resource))}), 4096);
    });
    ADD_RULE(size, "an offset that would wrap around", lavapipe, [=] {
        Gpu gpu;
        bind(gpu, binder.form, binder.create(gpu), importedMemory(gpu), faulty ? UINT64_MAX - 255 : 256);
    });
});

void bindTooLittle(const void* next) {
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    info.pNext = next;
    info.format = VK_FORMAT_D32_SFLOAT_S8_UINT;
    VkImage image = createImage(gpu, opaqueMemory, info);
    bind(gpu, Form::plain, image, allocate(gpu, {opaqueMemory, shortIfFaulty(requiredSize(gpu, image))}));
}

struct Nv12 {
    explicit Nv12(bool isDisjoint = true) {
        VkImageCreateInfo info = imageInfo();
        info.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
        info.flags = isDisjoint ? VK_IMAGE_CREATE_DISJOINT_BIT : 0;
        image = createImage(gpu, opaqueMemory, info);
    }

    VkMemoryRequirements needsOfChroma() const {
        const VkImagePlaneMemoryRequirementsInfo plane{S_TYPE(IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO), nullptr,
                                                       VK_IMAGE_ASPECT_PLANE_1_BIT};
        const VkImageMemoryRequirementsInfo2 info{S_TYPE(IMAGE_MEMORY_REQUIREMENTS_INFO_2), &plane, image};
        VkMemoryRequirements2 needs{S_TYPE(MEMORY_REQUIREMENTS_2)};
        vkGetImageMemoryRequirements2(gpu.device, &info, &needs);
        return needs.memoryRequirements;
    }

    void bindChroma(const Allocation& allocation, VkDeviceSize offset = 0) {
        const VkBindImagePlaneMemoryInfo plane{S_TYPE(BIND_IMAGE_PLANE_MEMORY_INFO), nullptr,
                                               VK_IMAGE_ASPECT_PLANE_1_BIT};
        bind(gpu, Form::withInfo, image, allocate(gpu, allocation), offset, &plane);
    }

    void bindWhole(Form form) { bind(gpu, form, image, allocate(gpu, {opaqueMemory})); }

    Gpu gpu;
    VkImage image;
};

#define TOO_SMALL "VUID-vkBindImageMemory-None-10737 VUID-vkBindImageMemory-size-01049"

}  // namespace

RULE(TOO_SMALL, "an image with a stencil usage", lavapipe) {
    const VkImageStencilUsageCreateInfo stencil{S_TYPE(IMAGE_STENCIL_USAGE_CREATE_INFO), nullptr,
                                                VK_IMAGE_USAGE_SAMPLED_BIT};
    bindTooLittle(&stencil);
}

RULE(TOO_SMALL, "an image with an unknown struct", testDriver) { bindTooLittle(&unknownStruct); }

RULE("VUID-VkBindImageMemoryInfo-pNext-01619", "a plane in another memory type", radv) {
    Nv12 nv12;
    nv12.bindChroma({opaqueMemory, usualSize, typeFor(nv12.needsOfChroma())});
}

RULE("VUID-VkBindImageMemoryInfo-pNext-01620", "a plane that is half aligned", swiftShader) {
    Nv12 nv12;
    nv12.bindChroma({opaqueMemory}, offsetFor(nv12.needsOfChroma()));
}

RULE("VUID-VkBindImageMemoryInfo-pNext-01621", "a plane that is one byte short", swiftShader) {
    Nv12 nv12;
    nv12.bindChroma({opaqueMemory, shortIfFaulty(nv12.needsOfChroma().size)});
}

RULE("VUID-vkBindImageMemory-image-01608", "a disjoint image as a whole", swiftShader) {
    Nv12(faulty).bindWhole(Form::plain);
}
RULE("VUID-VkBindImageMemoryInfo-image-07736", "a disjoint image as a whole", swiftShader) {
    Nv12(faulty).bindWhole(Form::withInfo);
}
RULE("VUID-VkBindImageMemoryInfo-pNext-01618", "a plane of an image that is not disjoint", swiftShader) {
    Nv12(!faulty).bindChroma({opaqueMemory});
}

SILENT("memory that is not external is left to the Khronos layer", testDriver) {
    Gpu gpu;
    bind(gpu, Form::plain, createBuffer(gpu, opaqueMemory), allocate(gpu, {.size = 1}));
}
