#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <new>
#include <utility>

namespace vkfd {

/// At most one value of each type, made on first use. A feature keeps its data in a type of its own, so neither the
/// holder nor any other feature has to know of it. The first `roomBytes` of them need no allocation.
template <size_t roomBytes = 0>
class TypedSlots {
  public:
    TypedSlots() {}  // With `= default`, a holder would clear the room first.
    TypedSlots(const TypedSlots&) = delete;
    TypedSlots& operator=(const TypedSlots&) = delete;

    ~TypedSlots() {
        while (Slot* slot = newest_) {
            newest_ = slot->older;
            slot->destroy(slot);
        }
    }

    template <class T>
    T* find() const {
        for (Slot* slot = newest_; slot != nullptr; slot = slot->older) {
            if (slot->type == &tagOf<T>) return &static_cast<SlotOf<T>*>(slot)->value;
        }
        return nullptr;
    }

    template <class T>
    T& get() {
        T* found = find<T>();
        return found != nullptr ? *found : make<T>();
    }

  private:
    struct Slot {
        const void* type = nullptr;
        void (*destroy)(Slot*) = nullptr;
        Slot* older = nullptr;
    };

    template <class T>
    struct SlotOf : Slot {
        T value{};
    };

    template <class T>
    T& make() {
        using Made = SlotOf<T>;
        void* place = room_.data() + (roomBytes - roomLeft_);
        const bool fits = std::align(alignof(Made), sizeof(Made), place, roomLeft_) != nullptr;
        Made* made = fits ? new (place) Made : new Made;
        if (fits) {
            roomLeft_ -= sizeof(Made);
            made->destroy = [](Slot* slot) { std::destroy_at(static_cast<Made*>(slot)); };
        } else {
            made->destroy = [](Slot* slot) { delete static_cast<Made*>(slot); };
        }
        made->type = &tagOf<T>;
        made->older = std::exchange(newest_, made);
        return made->value;
    }

    /// Only its address counts. It is not constant, so no linker folds two of them into one.
    template <class T>
    static inline char tagOf = 0;

    Slot* newest_ = nullptr;
    size_t roomLeft_ = roomBytes;
    std::array<std::byte, roomBytes> room_;
};

}  // namespace vkfd
