#include <fcntl.h>
#include <sched.h>
#include <sys/mount.h>

#include <cstdlib>

#include "harness/all.h"

namespace {

#define MISMATCH "VUID-VkMemoryAllocateInfo-allocationSize-01742"

const Allocation& importedAs() {
    static const Allocation allocation{.size = faulty ? usualSize / 2 : usualSize};
    return allocation;
}

int exportAndLeave(const GpuOptions& options = {}, const Allocation& allocation = {},
                   VkExternalMemoryHandleTypeFlagBits type = opaqueMemory) {
    Gpu gpu(options);
    return exportNewMemory(gpu, allocation, type);
}

int exportedBy(const std::string& rig) {
    return fromChild([&] {
        useDriver(rig);
        return exportAndLeave();
    });
}

void importHere(int fd, const Allocation& allocation = {}) {
    Gpu gpu;
    importMemory(gpu, fd, allocation);
}

/// Exports, and imports with the wrong size after `damage`, which must leave the layer knowing nothing.
void importAfter(const std::function<void(int)>& damage) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu);
    damage(fd);
    importMemory(gpu, fd, {.size = usualSize / 2});
}

void setLock(int fd, short type, off_t start, off_t length) {
    struct flock lock {
        type, SEEK_SET, start, length, 0
    };
    EXPECT(fcntl(fd, F_OFD_SETLK, &lock) == 0);
}

constexpr off_t recordStart = off_t{1} << 62;

bool hasRecord(int fd) {
    struct flock lock {
        F_WRLCK, SEEK_SET, recordStart, 0, 0
    };
    EXPECT(fcntl(fd, F_GETLK, &lock) == 0);
    return lock.l_type != F_UNLCK;
}

}  // namespace

RULE(MISMATCH, "the size", lavapipe | swiftShader | radv | nvk) {
    Gpu gpu;
    importMemory(gpu, exportNewMemory(gpu), importedAs());
}

RULE(MISMATCH, "the memory type", testDriver | radv | nvk) {
    Gpu gpu;
    importMemory(gpu, exportNewMemory(gpu, {.typeIndex = 1}), {.typeIndex = faulty ? 0u : 1u});
}

RULE(MISMATCH, "after dup, in a later instance", lavapipe | swiftShader) {
    const int original = exportAndLeave();
    const int copy = dup(original);
    close(original);
    importHere(copy, importedAs());
}

RULE(MISMATCH, "sent by a process that has exited", lavapipe | swiftShader | guest | radv | nvk) {
    importHere(fromChild([] { return exportAndLeave(); }), importedAs());
}

RULE(MISMATCH, "after a valid import with the same record", lavapipe | radv) {
    const auto exportElsewhere = [] { return fromChild([] { return exportAndLeave(); }); };
    importHere(exportElsewhere());
    importHere(exportElsewhere(), importedAs());
}

RULE(MISMATCH, "on the terms of an earlier import, whose record differs in the size alone", lavapipe | radv) {
    const Allocation half{.size = usualSize / 2};
    importHere(fromChild([&] { return exportAndLeave({}, half); }), half);
    importHere(fromChild([] { return exportAndLeave(); }), importedAs());
}

RULE(MISMATCH, "sent from a sandbox with folders of its own", guest) {
    const int fd = fromChild([] {
        EXPECT(unshare(CLONE_NEWNS | CLONE_NEWIPC | CLONE_NEWNET) == 0);
        EXPECT(mount(nullptr, "/dev/shm", nullptr, MS_PRIVATE, nullptr) == 0 &&
               mount("private", "/dev/shm", "tmpfs", 0, nullptr) == 0);
        return exportAndLeave();
    });
    importHere(fd, importedAs());
}

RULE(MISMATCH, "after fork and exec", lavapipe | swiftShader | radv) {
    const int fd = exportAndLeave();
    inChild([&] {
        dup2(fd, 100);
        execProgram("import descriptor 100");
    });
    close(fd);
}

PROGRAM("import descriptor 100") { importHere(100, importedAs()); }

RULE(MISMATCH, "after exporting again", lavapipe | swiftShader | radv | nvk) {
    const int fd = fromChild([] {
        Gpu gpu;
        VkDeviceMemory memory = allocate(gpu, {opaqueMemory});
        close(exportMemory(gpu, memory));
        return exportMemory(gpu, memory);
    });
    importHere(fd, importedAs());
}

RULE(MISMATCH, "after exporting from imported memory", testDriver | radv | nvk) {
    const int fd = fromChild([] {
        Gpu gpu;
        return exportMemory(gpu, importMemory(gpu, exportNewMemory(gpu), {opaqueMemory}));
    });
    importHere(fd, importedAs());
}

RULE(MISMATCH, "two descriptors whose numbers are swapped", lavapipe | swiftShader | radv) {
    Gpu gpu;
    const int small = exportNewMemory(gpu, {.size = 4096});
    const int large = exportNewMemory(gpu);
    const int spare = dup(small);
    dup2(large, small);
    dup2(spare, large);
    close(spare);
    importMemory(gpu, small);
    importMemory(gpu, large, {.size = faulty ? usualSize : 4096});
}

SILENT("another descriptor arrives on the number of one that was sent and closed", lavapipe | swiftShader) {
    const int arriving = fromChild([] { return exportAndLeave({}, {.size = 4096}); });
    Gpu gpu;
    const int number = exportNewMemory(gpu);
    close(number);
    EXPECT(dup(arriving) == number);
    close(arriving);
    importMemory(gpu, number, {.size = 4096});
}

SILENT("a record with a lock missing", lavapipe) {
    importAfter([](int fd) { setLock(fd, F_UNLCK, recordStart, off_t{1} << 59); });
}
SILENT("a record with a lock cut in two", lavapipe) {
    importAfter([](int fd) { setLock(fd, F_UNLCK, recordStart + (off_t{1} << 56), 1); });
}
SILENT("a record with a lock made longer", lavapipe) {
    importAfter([](int fd) { setLock(fd, F_RDLCK, recordStart, off_t{1} << 56); });
}
SILENT("a record under the program's own lock on the whole file", lavapipe) {
    importAfter([](int fd) { setLock(fd, F_RDLCK, 0, 0); });
}

SILENT("tagging turned off", lavapipe) {
    setenv("VK_VKFD_INTEROP_TAG_ORIGINS", "false", 1);
    importAfter([](int) {});
}

RULE(MISMATCH, "no /proc", guest) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu);
    // Unmounting it would bare the host's.
    EXPECT(unshare(CLONE_NEWNS) == 0 && mount(nullptr, "/proc", nullptr, MS_PRIVATE, nullptr) == 0 &&
           mount("none", "/proc", "tmpfs", 0, nullptr) == 0);
    importMemory(gpu, fd, importedAs());
}

RULE(MISMATCH, "behind another description's lock on the whole file", lavapipe) {
    const int fd = fromChild([] { return exportAndLeave(); });
    const int other = withoutRecord(dup(fd));
    setLock(other, F_RDLCK, 0, 0);
    importHere(fd, importedAs());
    close(other);
}

RULE(MISMATCH, "a record whose annex is damaged", lavapipe) {
    const int fd = fromChild([] { return exportAndLeave(); });
    setLock(fd, F_RDLCK, recordStart / 2, recordStart / 4);
    importHere(fd, importedAs());
}

SILENT("two allocations that a driver exports as one description", testDriver) {
    quirks("same-handles");
    const int fd = fromChild([] {
        Gpu first, second;
        close(exportNewMemory(first, {.size = 4096}));
        return exportNewMemory(second);
    });
    Gpu gpu;
    importMemory(gpu, dup(fd), {.size = 4096});
    importMemory(gpu, fd);
}

RULE("VUID-VkImportMemoryFdInfoKHR-fd-00668", "from SwiftShader to lavapipe", swiftShader) {
    const int fd = exportedBy(faulty ? "swiftShader" : "lavapipe");
    useDriver("lavapipe");
    importHere(fd);
}

RULE("VUID-VkImportMemoryFdInfoKHR-fd-00668", "from one GPU to another", testDriver) {
    importHere(exportAndLeave({.physicalIndices = {faulty ? 1u : 0u}}));
}

PROGRAM("import from another GPU and release") {
    quirks("other-release");
    const int fd = fromChild([] { return exportAndLeave({.physicalIndices = {1}}); });
    quirks("");
    Gpu gpu;
    if (tryImportMemory(gpu, fd) != VK_SUCCESS) close(fd);
}

RULE("VUID-VkImportMemoryFdInfoKHR-fd-01746", "another driver for the same GPU", testDriver) {
    quirks(faulty ? "other-driver-uuid" : "");
    const int fd = exportedBy("testDriver");
    quirks("");
    importHere(fd);
}

RULE("VUID-VkImportMemoryFdInfoKHR-fd-01746", "from lavapipe 22 to lavapipe 25", guest) {
    importHere(exportedBy(faulty ? "lavapipe" : "guest"));
}

SILENT("a dma-buf from another driver and process", guestTestDriver) {
    const int fd = fromChild([] {
        useDriver("guest");
        return exportAndLeave({}, {}, dmaBuf);
    });
    quirks("dma-buf");
    Gpu gpu({.physicalIndices = {0, 1}});
    importMemory(gpu, fd, {.size = 4096, .typeIndex = 1}, dmaBuf);
}

RULE("VUID-VkImportMemoryFdInfoKHR-fd-00668", "a dma-buf that another GPU also offers as opaque", guestTestDriver) {
    quirks("dma-buf,kernel-heap");
    const int fd = fromChild([] { return exportAndLeave({.physicalIndices = {1}}, {opaqueMemory}, dmaBuf); });
    Gpu gpu;
    // Once this device has imported the dma-buf and exported it again, it is this device's opaque descriptor.
    importMemory(gpu, faulty ? fd : exportMemory(gpu, importMemory(gpu, fd, {opaqueMemory, usualSize, 1}, dmaBuf)),
                 {.typeIndex = 1});
}

/// A process without the layer imports a dma-buf on another GPU and exports it as opaque, which gives the same file.
PROGRAM("import what a process without the layer has relayed") {
    quirks("dma-buf,kernel-heap");
    const int exported = fromChild([] { return exportAndLeave({}, {opaqueMemory}, dmaBuf); });
    const int relayed = fromChild([&] {
        unsetenv("VK_INSTANCE_LAYERS");
        Gpu gpu({.physicalIndices = {1}});
        return exportMemory(gpu, importMemory(gpu, exported, {opaqueMemory, usualSize, 1}, dmaBuf));
    });
    close(exported);
    Gpu gpu({.physicalIndices = {1}});
    tryImportMemory(gpu, relayed, {.typeIndex = 1});
}

RULE("VUID-VkImportMemoryFdInfoKHR-handleType-00670", "opaque memory as a dma-buf", radv | nvk) {
    const int fd = fromChild([] { return exportAndLeave({}, {onlyIf(!faulty, dmaBuf)}); });
    Gpu gpu;
    importMemory(gpu, fd, {}, dmaBuf);
}

RULE("VUID-VkImportMemoryFdInfoKHR-handleType-00670", "a dma-buf as opaque memory", radv | nvk) {
    importHere(exportAndLeave({}, {onlyIf(!faulty, opaqueMemory)}, dmaBuf));
}

SILENT("opaque memory that its importer exports as a dma-buf", radv) {
    Gpu gpu;
    VkDeviceMemory imported = importMemory(gpu, exportNewMemory(gpu), {dmaBuf});
    importMemory(gpu, exportMemory(gpu, imported, dmaBuf), {}, dmaBuf);
}

SILENT("a dma-buf that its importer exports as opaque memory", radv) {
    Gpu gpu;
    importMemory(gpu, exportMemory(gpu, importMemory(gpu, exportNewMemory(gpu, {}, dmaBuf), {opaqueMemory}, dmaBuf)));
}

SILENT("a dma-buf that is exported again takes no new lock", radv) {
    Gpu gpu;
    VkDeviceMemory memory = allocate(gpu, {dmaBuf});
    const int first = exportMemory(gpu, memory, dmaBuf);
    EXPECT(hasRecord(first));
    setLock(first, F_UNLCK, 0, 0);
    const int second = exportMemory(gpu, memory, dmaBuf);
    EXPECT(!hasRecord(second));
    close(first);
    close(second);
}

RULE("VUID-VkMemoryAllocateInfo-None-00644", "from a group to one of its devices", testDriver) {
    importHere(exportAndLeave(faulty ? GpuOptions{.physicalIndices = {0, 1}} : GpuOptions()));
}

RULE("VUID-VkMemoryAllocateInfo-None-00643", "a mask that differs from the implied one", testDriver) {
    Gpu gpu({.physicalIndices = {0, 1}});
    const VkMemoryAllocateFlagsInfo mask{S_TYPE(MEMORY_ALLOCATE_FLAGS_INFO), nullptr,
                                         VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT, faulty ? 1u : 3u};
    importMemory(gpu, exportNewMemory(gpu, {.typeIndex = 2}), {.typeIndex = 2, .next = &mask});
}

RULE("VUID-VkMemoryDedicatedAllocateInfo-image-01878", "the export was not dedicated", lavapipe | radv) {
    Gpu gpu;
    VkImage exported = createImage(gpu, opaqueMemory);
    const VkDeviceSize size = requiredSize(gpu, exported);
    const int fd = exportNewMemory(gpu, {.size = size, .image = faulty ? VK_NULL_HANDLE : exported});
    importMemory(gpu, fd, {.size = size, .image = createImage(gpu, opaqueMemory)});
}

RULE("VUID-VkMemoryDedicatedAllocateInfo-image-01878", "an image of another format", lavapipe | radv) {
    Gpu gpu;
    VkImage exported = createImage(gpu, opaqueMemory);
    const VkDeviceSize size = requiredSize(gpu, exported);
    VkImageCreateInfo info = imageInfo();
    if (faulty) info.format = VK_FORMAT_B8G8R8A8_UNORM;
    importMemory(gpu, exportNewMemory(gpu, {.size = size, .image = exported}),
                 {.size = size, .image = createImage(gpu, opaqueMemory, info)});
}

RULE("VUID-VkMemoryDedicatedAllocateInfo-buffer-01879", "the export was not dedicated", lavapipe | radv) {
    Gpu gpu;
    const int fd =
        exportNewMemory(gpu, {.size = 4096, .buffer = faulty ? VK_NULL_HANDLE : createBuffer(gpu, opaqueMemory)});
    importMemory(gpu, fd, {.size = 4096, .buffer = createBuffer(gpu, opaqueMemory)});
}

RULE("VUID-VkMemoryDedicatedAllocateInfo-buffer-01879", "a buffer of another size", lavapipe) {
    Gpu gpu;
    const int fd = exportNewMemory(gpu, {.size = 4096, .buffer = createBuffer(gpu, opaqueMemory)});
    importMemory(gpu, fd, {.size = 4096, .buffer = createBuffer(gpu, opaqueMemory, bufferInfo(faulty ? 2048 : 4096))});
}
