#pragma once

#include <cstring>
#include <memory>
#include <vector>

#include "generated/names.h"

namespace vkfd {

/// A pNext chain built of shallow copies, since the program's own structs must never be written to.
class ChainCopy {
  public:
    /// Null if the struct's size is not known. The copy ends the chain.
    VkBaseOutStructure* append(const VkBaseInStructure& link) {
        const size_t size = sizeOfStruct(link.sType);
        if (size == 0) return nullptr;
        auto storage = std::make_unique<std::byte[]>(size);
        auto* copy = static_cast<VkBaseOutStructure*>(std::memcpy(storage.get(), &link, size));
        links_.push_back(std::move(storage));
        copy->pNext = nullptr;
        if (last_ != nullptr) last_->pNext = copy;
        last_ = copy;
        return copy;
    }

    const void* head() const { return links_.empty() ? nullptr : links_.front().get(); }

  private:
    std::vector<std::unique_ptr<std::byte[]>> links_;
    VkBaseOutStructure* last_ = nullptr;
};

}  // namespace vkfd
