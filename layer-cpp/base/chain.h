#pragma once

#include <cstddef>
#include <span>

#include "generated/api.h"

namespace vkfd {

/// An array from the program. A null pointer is an empty one, whatever the count.
template <class T>
std::span<const T> elements(const T* first, size_t count) {
    return {first, first != nullptr ? count : 0};
}

/// The structs of a pNext chain that are of one type, or all of them for `VkBaseInStructure`.
template <class Struct>
class Chained {
  public:
    /// Far more than there are structs. A chain that goes on past this is taken to be a cycle.
    static constexpr size_t maxLength = 1024;

    class Iterator {
      public:
        explicit Iterator(const void* first) : link_(static_cast<const VkBaseInStructure*>(first)) { skipOthers(); }

        const Struct& operator*() const { return *reinterpret_cast<const Struct*>(link_); }
        bool operator!=(std::nullptr_t) const { return link_ != nullptr; }
        void operator++() {
            step();
            skipOthers();
        }

      private:
        void step() { link_ = link_->pNext; }
        void skipOthers() {
            if constexpr (!std::is_same_v<Struct, VkBaseInStructure>) {
                while (link_ != nullptr && link_->sType != STypeOf<Struct>::value) step();
            }
        }

        const VkBaseInStructure* link_;
    };

    /// A chain with no end in sight counts as empty: nothing can be said of what is in it.
    explicit Chained(const void* pNext) : first_(pNext), canBeSeen_(!isEndless(pNext)) {}

    bool canBeSeen() const { return canBeSeen_; }
    Iterator begin() const { return Iterator(canBeSeen_ ? first_ : nullptr); }
    std::nullptr_t end() const { return nullptr; }

    static bool isEndless(const void* pNext) {
        const auto* link = static_cast<const VkBaseInStructure*>(pNext);
        for (size_t length = 0; link != nullptr && length < maxLength; ++length) link = link->pNext;
        return link != nullptr;
    }

  private:
    const void* first_;
    bool canBeSeen_;
};

using Chain = Chained<VkBaseInStructure>;

/// Null if the link is another struct.
template <class Struct>
const Struct* as(const VkBaseInStructure& link) {
    return link.sType == STypeOf<Struct>::value ? reinterpret_cast<const Struct*>(&link) : nullptr;
}

template <class Struct>
const Struct* findInChain(const void* pNext) {
    for (const Struct& found : Chained<Struct>(pNext)) return &found;
    return nullptr;
}

/// Whether the whole chain can be seen, and each of its structs passes the test.
bool allInChain(const void* pNext, const auto& test) {
    const Chain chain(pNext);
    for (const VkBaseInStructure& link : chain) {
        if (!test(link.sType)) return false;
    }
    return chain.canBeSeen();
}

/// A struct with its sType set, and zeros elsewhere.
template <class Struct>
Struct blank(VkStructureType sType) {
    Struct made{};
    made.sType = sType;
    return made;
}

}  // namespace vkfd
