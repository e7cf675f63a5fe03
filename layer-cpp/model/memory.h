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

    bool isUsable() const { return importable || exportable; }
};

/// Keeps whatever either allows.
inline void keepBest(Known<Support>& best, const Known<Support>& other) {
    if (!best || !other) {
        if (other) best = other;
        return;
    }
    if (other->isUsable()) best->dedicatedOnly = other->dedicatedOnly && (best->dedicatedOnly || !best->isUsable());
    best->importable |= other->importable;
    best->exportable |= other->exportable;
    best->compatibleTypes |= other->compatibleTypes;
    best->exportFromImportedTypes |= other->exportFromImportedTypes;
}

/// Answers for a few handle types.
class SupportByType {
  public:
    /// Of several answers for one type, the best is kept.
    void add(uint32_t type, const Known<Support>& support) {
        for (auto& [each, best] : entries_) {
            if (each == type) return keepBest(best, support);
        }
        if (support) entries_.emplace_back(type, *support);
    }

    Known<Support> find(uint32_t type) const {
        for (const auto& [each, support] : entries_) {
            if (each == type) return support;
        }
        return unknown;
    }

  private:
    std::vector<std::pair<uint32_t, Known<Support>>> entries_;
};

struct MemoryState {
    VkDeviceSize size = 0;
    uint32_t typeIndex = 0;
    Known<bool> isHostVisible;
    VkExternalMemoryHandleTypeFlags exportTypes = 0;
    Known<VkExternalMemoryHandleTypeFlagBits> importType;
    Known<Dedication> dedication;
    /// The image or buffer that it is dedicated to, and that one's signature or 0.
    uint64_t resource = 0;
    uint32_t resourceSignature = 0;
    Known<uint32_t> deviceMask;
};

/// The best answers for the external buffers and images that a device has made so far.
struct DemonstratedSupport {
    SupportByType best;
};

/// What the driver's support for a buffer or an image depends on. A buffer has the first two.
struct ResourceKind {
    VkFlags flags = 0;
    VkFlags usage = 0;
    VkImageType imageType = {};
    VkFormat format = {};
    VkImageTiling tiling = {};
};

/// A buffer or an image.
struct ResourceState {
    Known<VkExternalMemoryHandleTypeFlags> externalTypes;
    Known<uint32_t> signature;
    Known<VkImageTiling> tiling;
    Known<VkFormat> format;
    Known<bool> isDisjoint;
    /// For each of `externalTypes`.
    SupportByType support;
    /// Enough to ask about any other type later. Unknown if the chain had a part in it.
    Known<ResourceKind> kind;
};

}  // namespace vkfd
