#pragma once

#include <array>
#include <atomic>

namespace vkfd {

/// Maps a few pointers to the layer's state. `find` takes no lock; callers serialize the rest.
template <class Value>
class DispatchMap {
  public:
    Value* find(const void* key) const {
        if (key == nullptr) return nullptr;
        for (const DispatchMap* block = this; block != nullptr; block = block->more_.load(std::memory_order_acquire)) {
            for (const Slot& slot : block->slots_) {
                if (slot.key.load(std::memory_order_acquire) == key) return slot.value.load(std::memory_order_relaxed);
            }
        }
        return nullptr;
    }

    void insert(const void* key, Value* value) {
        DispatchMap* block = this;
        while (!block->tryInsert(key, value)) {
            // A reader may be in any block at any time, so none is ever freed.
            if (block->more_ == nullptr) block->more_ = new DispatchMap;
            block = block->more_;
        }
    }

    void erase(const Value* value) {
        for (DispatchMap* block = this; block != nullptr; block = block->more_) {
            for (Slot& slot : block->slots_) {
                if (slot.value != value) continue;
                slot.key = nullptr;
                slot.value = nullptr;
            }
        }
    }

    void each(const auto& visit) const {
        for (const DispatchMap* block = this; block != nullptr; block = block->more_) {
            for (const Slot& slot : block->slots_) {
                if (slot.key != nullptr) visit(*slot.value.load());
            }
        }
    }

  private:
    struct Slot {
        std::atomic<const void*> key = nullptr;
        std::atomic<Value*> value = nullptr;
    };

    bool tryInsert(const void* key, Value* value) {
        for (Slot& slot : slots_) {
            if (slot.key != nullptr) continue;
            slot.value = value;
            slot.key = key;
            return true;
        }
        return false;
    }

    std::array<Slot, 8> slots_{};
    std::atomic<DispatchMap*> more_ = nullptr;
};

}  // namespace vkfd
