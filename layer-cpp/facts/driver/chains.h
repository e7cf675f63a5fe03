#pragma once

#include <string_view>

#include "base/chain.h"
#include "base/chain_copy.h"

namespace vkfd::query {

/// Whether a chained struct may have to do with a subject. Vulkan's names say what a struct is for, so one that the
/// registry knows does only if its name has the word. Any other may do anything.
inline bool mayConcern(VkStructureType sType, std::string_view word) {
    const char* name = names::ofStruct(sType);
    return name == nullptr || std::string_view(name).find(word) != std::string_view::npos;
}

inline bool chainMayConcern(const void* pNext, std::string_view word) {
    return !allInChain(pNext, [&](VkStructureType sType) { return !mayConcern(sType, word); });
}

/// Whether the struct, in the chain of a buffer or image, is known to have no place in this query.
inline bool isLeftOutOf(VkStructureType query, VkStructureType sType) {
    return names::ofStruct(sType) != nullptr && !extends(sType, query);
}

/// Copies what the query takes from the chain of a buffer or image. False if that cannot be told.
inline bool forwardChain(ChainCopy& copy, const void* pNext, VkStructureType query) {
    for (const VkBaseInStructure& link : Chain(pNext)) {
        if (!isLeftOutOf(query, link.sType) && copy.append(link) == nullptr) return false;
    }
    return !Chain::isEndless(pNext);
}

}  // namespace vkfd::query
