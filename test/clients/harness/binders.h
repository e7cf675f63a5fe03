#pragma once

// For cases that hold alike for buffers and images, bound with either form of the command.

#include <sstream>

#include "harness/memory.h"

template <class Resource>
struct Binder {
    static constexpr bool isBuffer = std::is_same_v<Resource, VkBuffer>;

    /// The test driver treats an uncommon resource differently.
    static Resource create(Gpu& gpu, VkExternalMemoryHandleTypeFlags types = opaqueMemory, bool isUncommon = false) {
        if constexpr (isBuffer) {
            VkBufferCreateInfo info = bufferInfo();
            if (isUncommon) info.usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
            return createBuffer(gpu, types, info);
        } else {
            VkImageCreateInfo info = imageInfo();
            if (isUncommon) info.format = VK_FORMAT_D16_UNORM;
            return createImage(gpu, types, info);
        }
    }

    std::string owner() const {
        const std::string kind = isBuffer ? "Buffer" : "Image";
        return form == Form::plain ? "vkBind" + kind + "Memory" : "VkBind" + kind + "MemoryInfo";
    }

    /// The ids of a rule, from the ends that they have for each owner, with spaces between them.
    std::string ids(const char* ofBuffer, const char* ofImage, const char* ofImageInfo = nullptr) const {
        const bool hasOwnEnds = form == Form::withInfo && ofImageInfo != nullptr;
        std::istringstream ends(isBuffer ? ofBuffer : hasOwnEnds ? ofImageInfo : ofImage);
        std::string all;
        for (std::string end; ends >> end;) all += (all.empty() ? "VUID-" : " VUID-") + owner() + "-" + end;
        return all;
    }

    Form form;
};

bool forEachBinder(const auto& addCases) {
    for (const Form form : {Form::plain, Form::withInfo}) {
        addCases(Binder<VkBuffer>{form});
        addCases(Binder<VkImage>{form});
    }
    return true;
}

/// As RULE, in a function.
#define ADD_RULE(...) static_cast<void>(Registration(__FILE__, __VA_ARGS__))

inline Allocation dedicatedTo(VkBuffer buffer) { return {.exportable = opaqueMemory, .buffer = buffer}; }
inline Allocation dedicatedTo(VkImage image) { return {.exportable = opaqueMemory, .image = image}; }

inline VkDeviceMemory importedMemory(Gpu& gpu) { return importMemory(gpu, exportNewMemory(gpu)); }
