#pragma once

#include <memory>

namespace vkfd {

/// At most one value of each type, made on first use. A feature keeps its data in a type of its own, so neither the
/// holder nor any other feature has to know of it.
class TypedSlots {
  public:
    template <class T>
    T* find() const {
        for (Slot* slot = newest_.get(); slot != nullptr; slot = slot->older.get()) {
            if (slot->type == &tagOf<T>) return &static_cast<SlotOf<T>*>(slot)->value;
        }
        return nullptr;
    }

    template <class T>
    T& get() {
        if (T* found = find<T>()) return *found;
        auto made = std::make_unique<SlotOf<T>>();
        T& value = made->value;
        made->type = &tagOf<T>;
        made->older = std::move(newest_);
        newest_ = std::move(made);
        return value;
    }

  private:
    struct Slot {
        virtual ~Slot() = default;
        const void* type = nullptr;
        std::unique_ptr<Slot> older;
    };

    template <class T>
    struct SlotOf : Slot {
        T value{};
    };

    /// Only its address counts. It is not constant, so no linker folds two of them into one.
    template <class T>
    static inline char tagOf = 0;

    std::unique_ptr<Slot> newest_;
};

}  // namespace vkfd
