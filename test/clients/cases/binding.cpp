#include "harness/all.h"

namespace {

template <class Resource>
Resource createResource(Gpu& gpu, VkExternalMemoryHandleTypeFlags types, bool isUncommon = false) {
    if constexpr (std::is_same_v<Resource, VkBuffer>) {
        VkBufferCreateInfo info = bufferInfo();
        if (isUncommon) info.usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
        return createBuffer(gpu, types, info);
    } else {
        VkImageCreateInfo info = imageInfo();
        if (isUncommon) info.format = VK_FORMAT_D16_UNORM;
        return createImage(gpu, types, info);
    }
}

Allocation dedicatedTo(VkBuffer buffer) { return {.exportable = opaqueMemory, .buffer = buffer}; }
Allocation dedicatedTo(VkImage image) { return {.exportable = opaqueMemory, .image = image}; }

VkDeviceMemory importedMemory(Gpu& gpu) { return importMemory(gpu, exportNewMemory(gpu)); }

struct Ids {
    const char* exported;
    const char* imported;
    const char* dedicated;
    std::vector<const char*> size;
};

template <class Resource>
void addCases(const std::string& owner, Form form, const Ids& ids) {
    const auto add = [](const std::string& id, const std::string& name, unsigned where, std::function<void()> body) {
        const Registration registration(__FILE__, id, name, where, std::move(body));
    };
    const std::string prefix = "VUID-" + owner + "-";
    add(prefix + ids.exported, "a plain resource", lavapipe, [=] {
        Gpu gpu;
        bind(gpu, form, createResource<Resource>(gpu, onlyIf(!faulty, opaqueMemory)), allocate(gpu, {opaqueMemory}));
    });
    add(prefix + ids.imported, "a plain resource", lavapipe, [=] {
        Gpu gpu;
        bind(gpu, form, createResource<Resource>(gpu, onlyIf(!faulty, opaqueMemory)), importedMemory(gpu));
    });
    add(prefix + ids.dedicated, "not dedicated", testDriver, [=] {
        quirks("requires-dedicated");
        Gpu gpu;
        const auto resource = createResource<Resource>(gpu, opaqueMemory);
        bind(gpu, form, resource, allocate(gpu, faulty ? Allocation{opaqueMemory} : dedicatedTo(resource)));
    });

    std::string sizeIds;
    for (const char* id : ids.size) sizeIds += (sizeIds.empty() ? "" : " ") + prefix + id;
    add(sizeIds, "one byte short", lavapipe, [=] {
        Gpu gpu;
        const auto resource = createResource<Resource>(gpu, opaqueMemory);
        bind(gpu, form, resource, allocate(gpu, {opaqueMemory, 4096 + requiredSize(gpu, resource) - (faulty ? 1 : 0)}),
             4096);
    });
    add(sizeIds, "an offset that would wrap around", lavapipe, [=] {
        Gpu gpu;
        bind(gpu, form, createResource<Resource>(gpu, opaqueMemory), importedMemory(gpu),
             faulty ? UINT64_MAX - 255 : 256);
    });

    // What only the resource can show about an allocation that is not dedicated.
    const auto addLate = [&](const std::string& id, const char* quirk, VkDeviceMemory (*makeMemory)(Gpu&)) {
        add(id, "found by " + owner, testDriver, [=] {
            quirks(quirk);
            Gpu gpu;
            bind(gpu, form, createResource<Resource>(gpu, opaqueMemory, faulty), makeMemory(gpu));
        });
    };
    const auto exportable = [](Gpu& gpu) { return allocate(gpu, {opaqueMemory}); };
    addLate("VUID-VkMemoryAllocateInfo-pNext-00639", "picky,dedicated-only", exportable);
    addLate("VUID-VkExportMemoryAllocateInfo-handleTypes-09860 VUID-VkExportMemoryAllocateInfo-handleTypes-00656",
            "picky,cannot-export", exportable);
    addLate("VUID-VkImportMemoryFdInfoKHR-handleType-09862 VUID-VkImportMemoryFdInfoKHR-handleType-00667",
            "picky,cannot-import", importedMemory);
}

const bool areRegistered = [] {
    const Ids ofBuffer{"memory-02726", "memory-02985", "buffer-01444", {"None-10741", "size-01037"}};
    addCases<VkBuffer>("vkBindBufferMemory", Form::plain, ofBuffer);
    addCases<VkBuffer>("VkBindBufferMemoryInfo", Form::withInfo, ofBuffer);
    addCases<VkImage>("vkBindImageMemory", Form::plain,
                      {"memory-02728", "memory-02989", "image-01445", {"None-10737", "size-01049"}});
    addCases<VkImage>("VkBindImageMemoryInfo", Form::withInfo,
                      {"memory-02728", "memory-02989", "image-01445", {"pNext-01617"}});
    return true;
}();

enum class Sparse { buffer, opaqueImage, image };

void bindSparse(Sparse kind, bool isImported) {
    Gpu gpu;
    VkBufferCreateInfo buffer = bufferInfo(usualSize);
    buffer.flags = VK_BUFFER_CREATE_SPARSE_BINDING_BIT;
    VkImageCreateInfo image = imageInfo(128);
    image.extent.height = 128;
    image.flags = VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT;
    const uint32_t types = onlyIf(!faulty, opaqueMemory);
    VkDeviceMemory memory = isImported ? importedMemory(gpu) : allocate(gpu, {opaqueMemory});

    const VkSparseMemoryBind range{0, usualSize, memory};
    const VkSparseImageMemoryBind block{{VK_IMAGE_ASPECT_COLOR_BIT}, {}, image.extent, memory};
    const VkSparseBufferMemoryBindInfo ofBuffer{createBuffer(gpu, types, buffer), 1, &range};
    const VkSparseImageOpaqueMemoryBindInfo ofOpaque{createImage(gpu, types, image), 1, &range};
    const VkSparseImageMemoryBindInfo ofImage{ofOpaque.image, 1, &block};
    const VkBindSparseInfo info{S_TYPE(BIND_SPARSE_INFO),
                                nullptr,
                                0,
                                nullptr,
                                kind == Sparse::buffer,
                                &ofBuffer,
                                kind == Sparse::opaqueImage,
                                &ofOpaque,
                                kind == Sparse::image,
                                &ofImage};
    OK(vkQueueBindSparse(gpu.queue, 1, &info, VK_NULL_HANDLE));
}

}  // namespace

RULE("VUID-VkSparseMemoryBind-memory-02730", "a plain buffer", guest) { bindSparse(Sparse::buffer, false); }
RULE("VUID-VkSparseMemoryBind-memory-02731", "a plain buffer", guest) { bindSparse(Sparse::buffer, true); }
RULE("VUID-VkSparseMemoryBind-memory-02730", "a plain image", guest) { bindSparse(Sparse::opaqueImage, false); }
RULE("VUID-VkSparseMemoryBind-memory-02731", "a plain image", guest) { bindSparse(Sparse::opaqueImage, true); }
RULE("VUID-VkSparseImageMemoryBind-memory-02732", "a plain image", guest) { bindSparse(Sparse::image, false); }
RULE("VUID-VkSparseImageMemoryBind-memory-02733", "a plain image", guest) { bindSparse(Sparse::image, true); }

RULE("VUID-VkBindImageMemoryInfo-pNext-01621", "a plane that is one byte short", swiftShader) {
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    info.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
    info.flags = VK_IMAGE_CREATE_DISJOINT_BIT;
    VkImage image = createImage(gpu, opaqueMemory, info);
    const VkImagePlaneMemoryRequirementsInfo ofPlane{S_TYPE(IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO), nullptr,
                                                     VK_IMAGE_ASPECT_PLANE_1_BIT};
    const VkBindImagePlaneMemoryInfo plane{S_TYPE(BIND_IMAGE_PLANE_MEMORY_INFO), nullptr, VK_IMAGE_ASPECT_PLANE_1_BIT};
    bind(gpu, Form::withInfo, image,
         allocate(gpu, {opaqueMemory, requiredSize(gpu, image, &ofPlane) - (faulty ? 1 : 0)}), 0, &plane);
}

RULE("VUID-vkBindImageMemory-image-01445", "dedicated to another image", radv) {
    Gpu gpu;
    VkImage image = createImage(gpu, opaqueMemory);
    VkImage owner = faulty ? createImage(gpu, opaqueMemory) : image;
    bind(gpu, Form::plain, image, allocate(gpu, {opaqueMemory, requiredSize(gpu, image), 0, owner}));
}

SILENT("memory that is not external is left to the Khronos layer", testDriver) {
    Gpu gpu;
    bind(gpu, Form::plain, createBuffer(gpu, opaqueMemory), allocate(gpu, {.size = 1}));
}
