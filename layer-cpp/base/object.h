#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdint>

#include "base/function_ref.h"

namespace vkfd {

inline uint64_t idOf(uint64_t handle) { return handle; }
inline uint64_t idOf(const void* handle) { return reinterpret_cast<uintptr_t>(handle); }

/// The inverse of `idOf`. A non-dispatchable handle is a pointer in 64-bit programs and an integer in others.
template <class Handle>
Handle handleOf(uint64_t id) {
    if constexpr (std::is_pointer_v<Handle>) {
        return reinterpret_cast<Handle>(static_cast<uintptr_t>(id));  // NOLINT(performance-no-int-to-ptr)
    } else {
        return id;
    }
}

/// A handle of any type.
struct Object {
    VkObjectType type = VK_OBJECT_TYPE_UNKNOWN;
    uint64_t id = 0;

    friend bool operator==(const Object&, const Object&) = default;
};

struct ObjectHash {
    size_t operator()(const Object& object) const { return static_cast<size_t>(object.id) ^ object.type; }
};

inline Object object(VkObjectType type, const auto& handle) { return {type, idOf(handle)}; }

using ObjectVisitor = FunctionRef<void(Object, bool isExclusive)>;

/// Gives each of a call's semaphores and fences to a visitor.
using ObjectSource = FunctionRef<void(ObjectVisitor)>;

}  // namespace vkfd
