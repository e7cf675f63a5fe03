// Programs for the tests of messages, settings and `vkfd run`.
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "harness/all.h"

namespace {

/// Breaks 00671, which lavapipe survives, and prints what the call returned.
void exportWrongly(Gpu& gpu, int times = numberFrom("REPEAT", 1)) {
    const VkMemoryGetFdInfoKHR info{S_TYPE(MEMORY_GET_FD_INFO_KHR), nullptr, allocate(gpu), opaqueMemory};
    // The variable holds hexadecimal, so that it can spell any bytes.
    std::string name;
    for (const char* hex = std::getenv("NAME_HEX"); hex != nullptr && *hex != '\0'; hex += 2)
        name += static_cast<char>(std::stoi(std::string(hex, 2), nullptr, 16));
    gpu.name(VK_OBJECT_TYPE_DEVICE_MEMORY, info.memory, name.c_str());
    for (int round = 0; round < times; ++round) {
        int fd = -1;
        const VkResult result = DEVICE_FUNCTION(gpu, vkGetMemoryFdKHR)(gpu.device, &info, &fd);
        if (result == VK_SUCCESS && fd > 2) close(fd);
        if (round == 0)
            std::printf("%s\n", result == VK_ERROR_VALIDATION_FAILED_EXT ? "skipped" : "reached the driver");
    }
}

VkBool32 printFields(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT type,
                     const VkDebugUtilsMessengerCallbackDataEXT* data, void*) {
    std::printf("utils: severity %#x, type %#x, %s, %#x\n", severity, type, data->pMessageIdName,
                static_cast<unsigned>(data->messageIdNumber));
    for (uint32_t index = 0; index < data->objectCount; ++index) {
        const VkDebugUtilsObjectNameInfoEXT& object = data->pObjects[index];
        std::printf("object: type %d, %s\n", object.objectType,
                    object.pObjectName != nullptr ? object.pObjectName : "no name");
    }
    return VK_FALSE;
}

struct LayerSetting {
    const char* layer;
    const char* key;
    uint32_t type;
    uint32_t count;
    const void* values;
};

struct LayerSettings {
    VkStructureType sType;
    const void* pNext;
    uint32_t count;
    const LayerSetting* settings;
};

}  // namespace

PROGRAM("correct") {
    Gpu gpu({.hasCallback = false});
    importMemory(gpu, exportNewMemory(gpu));
}

PROGRAM("no callback") {
    Gpu gpu({.hasCallback = false});
    exportWrongly(gpu);
}

PROGRAM("callback") {
    Gpu gpu;
    exportWrongly(gpu);
}

PROGRAM("killed") {
    Gpu gpu;
    exportWrongly(gpu);
    const int fd = exportNewMemory(gpu);
    importMemory(gpu, fd);
    close(fd);
    std::raise(SIGKILL);
}

PROGRAM("utils callback, then none") {
    Gpu gpu({.hasCallback = false});
    listen(gpu, messengerInfo(printFields));
    exportWrongly(gpu);
    gpu.dropLast();
    gpu.dropLast();
    exportWrongly(gpu);
}

PROGRAM("callback for warnings only") {
    Gpu gpu({.hasCallback = false});
    auto info = messengerInfo(printFields);
    info.messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
    listen(gpu, info);
    exportWrongly(gpu);
}

PROGRAM("callback on the instance's create info") {
    const auto info = messengerInfo(printFields);
    Gpu gpu({.instanceNext = &info, .hasCallback = false});
    exportWrongly(gpu);
}

PROGRAM("report callback") {
    Gpu gpu({.instanceExtensions = {"VK_EXT_debug_report"}, .hasCallback = false});
    const auto print = [](VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT type, uint64_t, size_t,
                          int32_t number, const char*, const char* message, void*) -> VkBool32 {
        std::printf("report: flags %#x, type %d, %#x, %s\n", flags, type, static_cast<unsigned>(number), message);
        return VK_TRUE;
    };
    const VkDebugReportCallbackCreateInfoEXT info{S_TYPE(DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT), nullptr,
                                                  VK_DEBUG_REPORT_ERROR_BIT_EXT, print};
    VkDebugReportCallbackEXT callback = VK_NULL_HANDLE;
    OK(INSTANCE_FUNCTION(gpu, vkCreateDebugReportCallbackEXT)(gpu.instance, &info, nullptr, &callback));
    exportWrongly(gpu);
    INSTANCE_FUNCTION(gpu, vkDestroyDebugReportCallbackEXT)(gpu.instance, callback, nullptr);
}

PROGRAM("callback that repeats the fault") {
    Gpu gpu({.hasCallback = false});
    listen(gpu, messengerInfo([](auto, auto, auto,
                                 void* data) -> VkBool32 { return exportWrongly(*static_cast<Gpu*>(data)), VK_TRUE; },
                              &gpu));
    exportWrongly(gpu);
}

PROGRAM("two instances, one with a callback") {
    const Gpu listening;
    Gpu other({.hasCallback = false});
    exportWrongly(other);
    EXPECT(listening.messages == 0);
}

PROGRAM("settings in the create info") {
    const uint32_t limit = 2;
    const VkBool32 yes = VK_TRUE;
    const LayerSetting settings[] = {{"VK_LAYER_VKFD_interop", "duplicate_message_limit", 3, 1, &limit},
                                     {"VK_LAYER_VKFD_interop", "skip_faulty_calls", 0, 1, &yes},
                                     {"VK_LAYER_OTHER_layer", "nothing_of_ours", 0, 1, &yes}};
    const LayerSettings info{static_cast<VkStructureType>(1000496000), nullptr, 3, settings};
    Gpu gpu({.instanceNext = &info, .hasCallback = false});
    exportWrongly(gpu, 20);
}

PROGRAM("fault with no free descriptors") {
    Gpu gpu({.hasCallback = false});
    limitOpenFiles(64);
    while (dup(0) >= 0) continue;
    exportWrongly(gpu);
}

PROGRAM("fault with standard error a broken pipe") {
    Gpu gpu({.hasCallback = false});
    int ends[2];
    EXPECT(pipe(ends) == 0 && close(ends[0]) == 0 && dup2(ends[1], 2) == 2);
    std::signal(SIGPIPE, SIG_DFL);
    exportWrongly(gpu);
}

PROGRAM("leaks from two places") {
    Gpu gpu;
    for (int round = 0; round < 3; ++round) exportNewMemory(gpu);
    exportNewMemory(gpu);
}
