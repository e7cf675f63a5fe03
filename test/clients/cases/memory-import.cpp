#include <fcntl.h>

#include "harness/all.h"

namespace {

void importUnless(int (*makeWrongFd)()) {
    Gpu gpu;
    importMemory(gpu, faulty ? makeWrongFd() : exportNewMemory(gpu));
}

#define INVALID_HANDLE "VUID-VkImportMemoryFdInfoKHR-handleType-00670"
#define UNSUPPORTED "VUID-VkImportMemoryFdInfoKHR-handleType-09862 VUID-VkImportMemoryFdInfoKHR-handleType-00667"

}  // namespace

RULE("VUID-VkImportMemoryFdInfoKHR-handleType-00669", "a Windows handle type", lavapipe) {
    Gpu gpu;
    importMemory(gpu, exportNewMemory(gpu), {}, faulty ? win32Memory : opaqueMemory);
}

RULE(INVALID_HANDLE, "-1", lavapipe) {
    importUnless([] { return -1; });
}
RULE(INVALID_HANDLE, "a closed number", lavapipe | swiftShader) { importUnless(closedNumber); }
RULE(INVALID_HANDLE, "a pipe", lavapipe) { importUnless(newPipe); }
RULE(INVALID_HANDLE, "a socket", lavapipe) { importUnless(newSocket); }
RULE(INVALID_HANDLE, "a directory", lavapipe) { importUnless(newDirectory); }

RULE(INVALID_HANDLE, "imported twice without dup", lavapipe | alone) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu);
    importMemory(gpu, faulty ? fd : dup(fd));
    importMemory(gpu, fd);
}

RULE(INVALID_HANDLE, "a semaphore's descriptor", swiftShader | radv | nvk) {
    Gpu gpu;
    importMemory(gpu, faulty ? newOpaqueSemaphoreFd(gpu) : exportNewMemory(gpu));
}

RULE(INVALID_HANDLE, "a memory file as a dma-buf", guest) {
    Gpu gpu;
    importMemory(gpu, faulty ? newMemoryFile(usualSize) : newDmaBuf(usualSize), {}, dmaBuf);
}

RULE(INVALID_HANDLE, "a sync file as opaque memory", guest | radv | nvk) {
    Gpu gpu;
    importMemory(gpu, faulty ? newSyncFile(gpu) : exportNewMemory(gpu));
}

RULE(UNSUPPORTED, "for any resource", testDriver) {
    quirks(faulty ? "cannot-import" : "");
    Gpu gpu;
    importMemory(gpu, exportNewMemory(gpu));
}

RULE(UNSUPPORTED, "for the dedicated resource", testDriver) {
    quirks("picky,cannot-import");
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    if (faulty) info.format = VK_FORMAT_D16_UNORM;
    importMemory(gpu, newMemoryFile(usualSize), {.image = createImage(gpu, opaqueMemory, info)});
}

RULE(UNSUPPORTED, "for a dedicated buffer that declares no type", testDriver) {
    quirks("picky,cannot-import");
    Gpu gpu;
    VkBufferCreateInfo info = bufferInfo();
    if (faulty) info.usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
    importMemory(gpu, newMemoryFile(usualSize), {.buffer = createBuffer(gpu, 0, info)});
}

RULE(UNSUPPORTED, "for a dedicated optimal image that declares no type", radv) {
    Gpu gpu;
    VkImage image = createImage(gpu, 0);
    const auto type = faulty ? dmaBuf : opaqueMemory;
    importMemory(gpu, exportNewMemory(gpu, {.image = faulty ? VK_NULL_HANDLE : image}, type), {.image = image}, type);
}

RULE("VUID-vkGetMemoryFdPropertiesKHR-handleType-00674", "an opaque descriptor", guest | radv | nvk) {
    Gpu gpu;
    const auto type = faulty ? opaqueMemory : dmaBuf;
    const int fd = exportNewMemory(gpu, {}, type);
    queryFd(gpu, fd, type);
    close(fd);
}

RULE("VUID-vkGetMemoryFdPropertiesKHR-fd-00673", "a closed number", guest) {
    queryFd(Gpu(), faulty ? closedNumber() : newDmaBuf(usualSize));
}
RULE("VUID-vkGetMemoryFdPropertiesKHR-fd-00673", "a memory file", guest) {
    queryFd(Gpu(), faulty ? newMemoryFile(usualSize) : newDmaBuf(usualSize));
}

RULE("VUID-VkMemoryAllocateInfo-memoryTypeIndex-00648", "a type that the dma-buf does not allow",
     guestTestDriver | radv) {
    quirks("dma-buf");
    Gpu gpu;
    const int fd = newDmaBuf(usualSize);
    importMemory(gpu, fd, {.typeIndex = faulty ? 0u : firstTypeFor(gpu, fd)}, dmaBuf);
}

PROGRAM("a dma-buf is imported three times") {
    quirks("dma-buf,kernel-heap,logs-queries");
    Gpu gpu;
    const std::string source = std::getenv("SOURCE");
    const int fd = source == "this driver" ? exportNewMemory(gpu, {.typeIndex = 1}, dmaBuf) : newDmaBuf(usualSize);
    if (source == "a heap, and queried") queryFd(gpu, fd);
    for (int round = 0; round < 3; ++round) importMemory(gpu, dup(fd), {.typeIndex = 1}, dmaBuf);
    close(fd);
}

RULE("VKFD-dma-buf-too-small", "by one page", guest | radv | nvk) {
    Gpu gpu;
    const int fd = newDmaBuf(faulty ? usualSize - 4096 : usualSize);
    importMemory(gpu, fd, {.typeIndex = firstTypeFor(gpu, fd)}, dmaBuf);
}

RULE("VKFD-import-needs-dedicated", "a dedicated-only type", testDriver) {
    quirks("dedicated-only");
    Gpu gpu;
    importMemory(gpu, newMemoryFile(usualSize), {.buffer = faulty ? VK_NULL_HANDLE : createBuffer(gpu, opaqueMemory)});
}

RULE("VKFD-import-refused", "memory that the driver did not export", lavapipe | alone) {
    Gpu gpu;
    const VkResult result = tryImportMemory(gpu, faulty ? newMemoryFile(usualSize) : exportNewMemory(gpu));
    EXPECT((result == VK_SUCCESS) != faulty);
}

RULE("VKFD-import-refused", "a read-only descriptor", swiftShader | alone) {
    Gpu gpu;
    const int fd = newMemoryFile(usualSize);
    const int reopened = open(("/proc/self/fd/" + std::to_string(fd)).c_str(), faulty ? O_RDONLY : O_RDWR);
    close(fd);
    EXPECT((tryImportMemory(gpu, reopened) == VK_SUCCESS) != faulty);
}

PROGRAM("a refused import") {
    quirks(std::getenv("QUIRKS"));
    Gpu gpu;
    const std::string source = std::getenv("SOURCE");
    const int fd = source == "export" ? exportNewMemory(gpu)
                   : source == "heap" ? newDmaBuf(usualSize)
                                      : newNullDevice();
    EXPECT(tryImportMemory(gpu, fd, {.typeIndex = source == "heap" ? 1u : 0u},
                           source == "heap" ? dmaBuf : opaqueMemory) != VK_SUCCESS);
    close(fd);
}

SILENT("memory with no record, as CUDA, OpenGL or a process without the layer exports it", lavapipe | swiftShader) {
    Gpu gpu;
    importMemory(gpu, withoutRecord(exportNewMemory(gpu)));
}

SILENT("an opaque descriptor of an unusual kind", testDriver) {
    Gpu gpu;
    importMemory(gpu, newEventFd());
}
