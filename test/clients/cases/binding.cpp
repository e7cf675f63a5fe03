#include "harness/all.h"
#include "harness/binders.h"

namespace {

const bool areRegistered = forEachBinder([](auto binder) {
    ADD_RULE(binder.ids("memory-02726", "memory-02728"), "a plain resource", lavapipe, [=] {
        Gpu gpu;
        bind(gpu, binder.form, binder.create(gpu, onlyIf(!faulty, opaqueMemory)), allocate(gpu, {opaqueMemory}));
    });
    ADD_RULE(binder.ids("memory-02985", "memory-02989"), "a plain resource", lavapipe, [=] {
        Gpu gpu;
        bind(gpu, binder.form, binder.create(gpu, onlyIf(!faulty, opaqueMemory)), importedMemory(gpu));
    });

    // What only the resource can show about an allocation that is not dedicated.
    const auto addLate = [&](const std::string& ids, const char* quirk, VkDeviceMemory (*makeMemory)(Gpu&)) {
        ADD_RULE(ids, "found by " + binder.owner(), testDriver, [=] {
            quirks(quirk);
            Gpu gpu;
            bind(gpu, binder.form, binder.create(gpu, opaqueMemory, faulty), makeMemory(gpu));
        });
    };
    const auto exportable = [](Gpu& gpu) { return allocate(gpu, {opaqueMemory}); };
    addLate("VUID-VkMemoryAllocateInfo-pNext-00639", "picky,dedicated-only", exportable);
    addLate("VUID-VkExportMemoryAllocateInfo-handleTypes-09860 VUID-VkExportMemoryAllocateInfo-handleTypes-00656",
            "picky,cannot-export", exportable);
    addLate("VUID-VkImportMemoryFdInfoKHR-handleType-09862 VUID-VkImportMemoryFdInfoKHR-handleType-00667",
            "picky,cannot-import", importedMemory);
});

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

SILENT("memory that is exportable as two types holds an image that supports only one", testDriver) {
    quirks("dma-buf,picky,one-type-at-a-time");
    Gpu gpu;
    bind(gpu, Form::plain, Binder<VkImage>::create(gpu, opaqueMemory, true), allocate(gpu, {opaqueMemory | dmaBuf}));
}
