#pragma once

#include <vulkan/vulkan_core.h>

#include <vector>

#include "base/known.h"
#include "os/origin_record.h"

namespace vkfd {

/// What a driver can do with one handle type. Memory, semaphores and fences all answer in this form.
struct Support {
    bool importable = false;
    bool exportable = false;
    bool dedicatedOnly = false;
    uint32_t compatibleTypes = 0;
    uint32_t exportFromImportedTypes = 0;
};

/// Answers for a few handle types.
class SupportByType {
  public:
    void add(uint32_t type, const Known<Support>& support) {
        if (support) entries_.emplace_back(type, *support);
    }

    Known<Support> find(uint32_t type) const {
        for (const auto& [each, support] : entries_) {
            if (each == type) return support;
        }
        return unknown;
    }

  private:
    std::vector<std::pair<uint32_t, Support>> entries_;
};

struct MemoryState {
    VkDeviceSize size = 0;
    uint32_t typeIndex = 0;
    VkExternalMemoryHandleTypeFlags exportTypes = 0;
    Known<VkExternalMemoryHandleTypeFlagBits> importType;
    Known<Dedication> dedication;
    /// The image or buffer that it is dedicated to, and that one's signature or 0.
    uint64_t resource = 0;
    uint32_t resourceSignature = 0;
    Known<uint32_t> deviceMask;
};

/// A buffer or an image.
struct ResourceState {
    Known<VkExternalMemoryHandleTypeFlags> externalTypes;
    Known<uint32_t> signature;
    Known<VkImageTiling> tiling;
    Known<bool> isDisjoint;
    SupportByType support;
};

}  // namespace vkfd
