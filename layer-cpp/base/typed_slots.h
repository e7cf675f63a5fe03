#pragma once

#include <utility>

namespace vkfd {

/// At most one value of each type, made on first use. A feature keeps its data in a type of its own, so neither the
/// holder nor any other feature has to know of it.
class TypedSlots {
  public:
    TypedSlots() = default;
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
        if (T* found = find<T>()) return *found;
        auto* made = new SlotOf<T>();
        made->type = &tagOf<T>;
        made->destroy = [](Slot* slot) { delete static_cast<SlotOf<T>*>(slot); };
        made->older = std::exchange(newest_, made);
        return made->value;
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

    /// Only its address counts. It is not constant, so no linker folds two of them into one.
    template <class T>
    static inline char tagOf = 0;

    Slot* newest_ = nullptr;
};

}  // namespace vkfd
