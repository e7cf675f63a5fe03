// The rules that come from attributes in vk.xml. Each call is set up valid, and the faulty run spoils one thing in it.
#include "harness/all.h"

namespace {

/// The arguments of a command that takes one struct, and perhaps gives a descriptor.
template <class Info>
struct Call {
    Gpu gpu;
    VkDevice device = gpu.device;
    Info info{};
    const Info* pInfo = &info;
    int fd = -1;
    int* pFd = &fd;

    ~Call() {
        if (fd >= 0) close(fd);
    }

    void finishImport(VkResult result) {
        if (OK(result)) fd = -1;
    }
};

struct ExportMemory : Call<VkMemoryGetFdInfoKHR> {
    ExportMemory() { info = {S_TYPE(MEMORY_GET_FD_INFO_KHR), nullptr, make(gpu), opaqueMemory}; }
    static VkDeviceMemory make(Gpu& on) { return allocate(on, {opaqueMemory}); }
    auto& handle() { return info.memory; }
    void run() { OK(DEVICE_FUNCTION(gpu, vkGetMemoryFdKHR)(device, pInfo, pFd)); }
};

struct ExportSemaphore : Call<VkSemaphoreGetFdInfoKHR> {
    ExportSemaphore() { info = {S_TYPE(SEMAPHORE_GET_FD_INFO_KHR), nullptr, make(gpu), opaqueSemaphore}; }
    static VkSemaphore make(Gpu& on) { return createSemaphore(on, opaqueSemaphore); }
    auto& handle() { return info.semaphore; }
    void run() { OK(DEVICE_FUNCTION(gpu, vkGetSemaphoreFdKHR)(device, pInfo, pFd)); }
};

struct ImportSemaphore : Call<VkImportSemaphoreFdInfoKHR> {
    ImportSemaphore() {
        fd = newOpaqueSemaphoreFd(gpu);
        info = {S_TYPE(IMPORT_SEMAPHORE_FD_INFO_KHR), nullptr, make(gpu), temporarily, opaqueSemaphore, fd};
    }
    static VkSemaphore make(Gpu& on) { return createSemaphore(on); }
    auto& handle() { return info.semaphore; }
    void run() { finishImport(DEVICE_FUNCTION(gpu, vkImportSemaphoreFdKHR)(device, pInfo)); }
};

struct ExportFence : Call<VkFenceGetFdInfoKHR> {
    ExportFence() { info = {S_TYPE(FENCE_GET_FD_INFO_KHR), nullptr, make(gpu), syncFdFence}; }
    static VkFence make(Gpu& on) { return createFence(on, syncFdFence, true); }
    auto& handle() { return info.fence; }
    void run() { OK(DEVICE_FUNCTION(gpu, vkGetFenceFdKHR)(device, pInfo, pFd)); }
};

struct ImportFence : Call<VkImportFenceFdInfoKHR> {
    ImportFence() { info = {S_TYPE(IMPORT_FENCE_FD_INFO_KHR), nullptr, make(gpu), temporarily, syncFdFence, -1}; }
    static VkFence make(Gpu& on) { return createFence(on); }
    auto& handle() { return info.fence; }
    void run() { finishImport(DEVICE_FUNCTION(gpu, vkImportFenceFdKHR)(device, pInfo)); }
};

struct QueryFd : Call<VkMemoryFdPropertiesKHR> {
    QueryFd() {
        info.sType = S_TYPE(MEMORY_FD_PROPERTIES_KHR);
        fd = newDmaBuf(usualSize);
    }
    VkExternalMemoryHandleTypeFlagBits type = dmaBuf;
    void run() {
        OK(DEVICE_FUNCTION(gpu, vkGetMemoryFdPropertiesKHR)(device, type, fd, pInfo != nullptr ? &info : nullptr));
    }
};

struct QueryModifier : Call<VkImageDrmFormatModifierPropertiesEXT> {
    QueryModifier() { info.sType = S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT); }
    static VkImage make(Gpu& on) {
        const uint64_t linear = 0;
        const VkImageDrmFormatModifierListCreateInfoEXT list{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT),
                                                             nullptr, 1, &linear};
        VkImageCreateInfo withList = imageInfo();
        withList.pNext = &list;
        withList.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
        return createImage(on, dmaBuf, withList);
    }
    VkImage image = make(gpu);
    auto& handle() { return image; }
    void run() {
        OK(DEVICE_FUNCTION(gpu, vkGetImageDrmFormatModifierPropertiesEXT)(device, image,
                                                                          pInfo != nullptr ? &info : nullptr));
    }
};

VkFenceCreateInfo strayStruct{S_TYPE(FENCE_CREATE_INFO)};

template <class Scenario>
struct Cases {
    std::string command;
    std::string structName;
    unsigned where;

    /// `spoil` runs in the faulty run only.
    void add(const std::string& rule, const char* name, const std::function<void(Scenario&)>& spoil) const {
        const Registration registration(__FILE__, "VUID-" + rule, name, where, [spoil] {
            Scenario scenario;
            if (faulty) spoil(scenario);
            scenario.run();
        });
    }

    void addBasics(const std::string& parameter) const {
        add(command + "-device-parameter", "null", [](Scenario& call) { call.device = VK_NULL_HANDLE; });
        add(command + "-" + parameter + "-parameter", "null", [](Scenario& call) { call.pInfo = nullptr; });
        add(structName + "-sType-sType", "another", [](Scenario& call) { call.info.sType = strayStruct.sType; });
        add(structName + "-pNext-pNext", "a stray struct", [](Scenario& call) { call.info.pNext = &strayStruct; });
    }

    void addHandle(const std::string& rule) const {
        add(rule, "destroyed", [](Scenario& call) {
            call.handle() = Scenario::make(call.gpu);
            call.gpu.dropLast();
        });
        // The guest is slow, and the generated checks are the same for every type.
        if (where != guest) add(rule, "null", [](Scenario& call) { call.handle() = VK_NULL_HANDLE; });
    }

    void addForeignHandle(const std::string& rule) const {
        add(rule, "of another device", [](Scenario& call) {
            auto* other = new Gpu;
            call.handle() = Scenario::make(*other);
            call.gpu.atEnd([other] { delete other; });
        });
    }

    void addHandleType(const std::string& rule, const char* name, uint32_t value) const {
        add(rule, name,
            [value](Scenario& call) { call.info.handleType = static_cast<decltype(call.info.handleType)>(value); });
    }

    void addTransfer(const std::string& parameter, const std::string& member) const {
        addBasics(parameter);
        addHandle(structName + "-" + member + "-parameter");
        addHandleType(structName + "-handleType-parameter", "two bits", 3);
        if (where != guest) {
            addForeignHandle(structName + "-" + member + "-parameter");
            addHandleType(structName + "-handleType-parameter", "zero", 0);
            addHandleType(structName + "-handleType-parameter", "an undefined bit", 1u << 30);
        }
        if constexpr (requires(Scenario call) { call.info.flags; }) {
            add(structName + "-flags-parameter", "an undefined bit", [](Scenario& call) { call.info.flags |= 0x80; });
        } else {
            add(command + "-pFd-parameter", "null", [](Scenario& call) { call.pFd = nullptr; });
        }
    }
};

const bool areRegistered = [] {
    const Cases<ExportMemory> exportMemory{"vkGetMemoryFdKHR", "VkMemoryGetFdInfoKHR", lavapipe};
    exportMemory.addTransfer("pGetFdInfo", "memory");
    exportMemory.add("vkGetMemoryFdKHR-device-parameter", "destroyed",
                     [](ExportMemory& call) { call.device = Gpu().device; });
    Cases<ExportSemaphore>{"vkGetSemaphoreFdKHR", "VkSemaphoreGetFdInfoKHR", swiftShader}.addTransfer("pGetFdInfo",
                                                                                                      "semaphore");
    Cases<ImportSemaphore>{"vkImportSemaphoreFdKHR", "VkImportSemaphoreFdInfoKHR", swiftShader}.addTransfer(
        "pImportSemaphoreFdInfo", "semaphore");
    Cases<ExportFence>{"vkGetFenceFdKHR", "VkFenceGetFdInfoKHR", guest}.addTransfer("pGetFdInfo", "fence");
    Cases<ImportFence>{"vkImportFenceFdKHR", "VkImportFenceFdInfoKHR", guest}.addTransfer("pImportFenceFdInfo",
                                                                                          "fence");

    const Cases<QueryFd> queryFd{"vkGetMemoryFdPropertiesKHR", "VkMemoryFdPropertiesKHR", guest};
    queryFd.addBasics("pMemoryFdProperties");
    queryFd.add("vkGetMemoryFdPropertiesKHR-handleType-parameter", "zero", [](QueryFd& call) { call.type = {}; });

    const Cases<QueryModifier> queryModifier{"vkGetImageDrmFormatModifierPropertiesEXT",
                                             "VkImageDrmFormatModifierPropertiesEXT", guest};
    queryModifier.addBasics("pProperties");
    queryModifier.addHandle(queryModifier.command + "-image-parameter");
    queryModifier.addForeignHandle(queryModifier.command + "-image-parent");
    return true;
}();

void queryImageFormat(const Gpu& gpu, const void* next, VkImageTiling tiling = VK_IMAGE_TILING_OPTIMAL) {
    const VkPhysicalDeviceImageFormatInfo2 info{S_TYPE(PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2),
                                                next,
                                                VK_FORMAT_R8G8B8A8_UNORM,
                                                VK_IMAGE_TYPE_2D,
                                                tiling,
                                                VK_IMAGE_USAGE_SAMPLED_BIT};
    VkImageFormatProperties2 properties{S_TYPE(IMAGE_FORMAT_PROPERTIES_2)};
    OK(vkGetPhysicalDeviceImageFormatProperties2(gpu.physical, &info, &properties));
}

}  // namespace

RULE("VUID-VkImportMemoryFdInfoKHR-handleType-parameter", "two bits", lavapipe) {
    Gpu gpu;
    importMemory(gpu, exportNewMemory(gpu), {},
                 faulty ? static_cast<VkExternalMemoryHandleTypeFlagBits>(3) : opaqueMemory);
}

RULE("VUID-VkImportMemoryFdInfoKHR-handleType-parameter", "its extension is not enabled", guest) {
    Gpu gpu({.without = faulty ? "dma_buf" : nullptr});
    importMemory(gpu, newDmaBuf(usualSize), {}, dmaBuf);
}

// Both real drivers take it for an import regardless.
SILENT("an import struct with no handle type is no import", testDriver) {
    Gpu gpu;
    const VkImportMemoryFdInfoKHR none{S_TYPE(IMPORT_MEMORY_FD_INFO_KHR), nullptr, {}, closedNumber()};
    allocate(gpu, {.next = &none});
}

RULE("VUID-VkMemoryAllocateInfo-pNext-pNext", "an import struct with the wrong sType", lavapipe) {
    Gpu gpu;
    const VkImportMemoryFdInfoKHR import{faulty ? S_TYPE(MEMORY_GET_FD_INFO_KHR) : S_TYPE(IMPORT_MEMORY_FD_INFO_KHR),
                                         nullptr, opaqueMemory, exportNewMemory(gpu)};
    allocate(gpu, {.next = &import});
}

RULE("VUID-VkImageCreateInfo-pNext-pNext", "a stray struct", lavapipe) {
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    if (faulty) info.pNext = &strayStruct;
    createImage(gpu, 0, info);
}

RULE("VUID-VkPhysicalDeviceImageFormatInfo2-pNext-pNext", "a stray struct", lavapipe) {
    queryImageFormat(Gpu(), faulty ? &strayStruct : nullptr);
}

RULE("VUID-VkFormatProperties2-pNext-pNext", "a stray struct", lavapipe) {
    VkFormatProperties2 properties{S_TYPE(FORMAT_PROPERTIES_2), faulty ? &strayStruct : nullptr};
    vkGetPhysicalDeviceFormatProperties2(Gpu().physical, VK_FORMAT_R8_UNORM, &properties);
}

// lavapipe 25 is newer than the oldest registry, so there an undefined value might be a valid one.
RULE("VUID-VkPhysicalDeviceImageDrmFormatModifierInfoEXT-sharingMode-parameter", "undefined", testDriver) {
    const VkPhysicalDeviceImageDrmFormatModifierInfoEXT info{S_TYPE(PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT),
                                                             nullptr, 0, static_cast<VkSharingMode>(faulty ? 7 : 0)};
    queryImageFormat(Gpu(), &info, VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT);
}

SILENT("an unknown struct in any chain", lavapipe) {
    Gpu gpu;
    const VkMemoryGetFdInfoKHR info{S_TYPE(MEMORY_GET_FD_INFO_KHR), &unknownStruct,
                                    allocate(gpu, {.exportable = opaqueMemory, .next = &unknownStruct}), opaqueMemory};
    int fd = -1;
    OK(DEVICE_FUNCTION(gpu, vkGetMemoryFdKHR)(gpu.device, &info, &fd));
    importMemory(gpu, fd, {.next = &unknownStruct});
}

RULE("VUID-VkImportSemaphoreFdInfoKHR-flags-parameter", "unless an unknown extension may define the bit", testDriver) {
    quirks("future-extension");
    Gpu gpu(faulty ? GpuOptions() : GpuOptions{.deviceExtensions = {"VK_TEST_from_the_future"}});
    importFd(gpu, createSemaphore(gpu), newOpaqueSemaphoreFd(gpu), opaqueSemaphore, 0x80);
}

SILENT("a handle type that an unknown extension may define", testDriver) {
    quirks("future-extension");
    Gpu gpu({.deviceExtensions = {"VK_TEST_from_the_future"}});
    constexpr uint32_t newType = 1u << 30;
    const auto ofMemory = static_cast<VkExternalMemoryHandleTypeFlagBits>(newType);
    const auto ofSemaphore = static_cast<VkExternalSemaphoreHandleTypeFlagBits>(newType);
    const auto ofFence = static_cast<VkExternalFenceHandleTypeFlagBits>(newType);
    bind(gpu, Form::plain, createBuffer(gpu, newType),
         importMemory(gpu, exportNewMemory(gpu, {}, ofMemory), {}, ofMemory));
    importFd(gpu, createSemaphore(gpu), exportFd(gpu, createSemaphore(gpu, newType), ofSemaphore), ofSemaphore);
    importFd(gpu, createFence(gpu), exportFd(gpu, createFence(gpu, newType), ofFence), ofFence);
}

SILENT("handles that are not unique", testDriver) {
    quirks("same-handles");
    Gpu gpu;
    VkDeviceMemory exportable = allocate(gpu, {opaqueMemory});
    EXPECT(allocate(gpu) == exportable);
    gpu.dropLast();
    close(exportMemory(gpu, exportable));
}

SILENT("a fence from a command that has no hook is alive", testDriver) {
    Gpu gpu({.deviceExtensions = {"VK_EXT_display_control"}});
    const VkDeviceEventInfoEXT event{S_TYPE(DEVICE_EVENT_INFO_EXT)};
    VkFence fence = VK_NULL_HANDLE;
    OK(DEVICE_FUNCTION(gpu, vkRegisterDeviceEventEXT)(gpu.device, &event, nullptr, &fence));
    importFd(gpu, gpu.own(fence, vkDestroyFence), newOpaqueFenceFd(gpu), opaqueFence);
}
