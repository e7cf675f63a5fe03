#pragma once

#include "base/bits.h"
#include "base/chain.h"
#include "base/lists.h"
#include "checking/evaluation.h"

/// The built-in functions of the rule language.
namespace vkfd {

Known<uint64_t> remainderOf(auto dividend, auto divisor) {
    if (exact(dividend) < 0 || exact(dividend) > exact(UINT64_MAX) || exact(divisor) <= 0 ||
        exact(divisor) > exact(UINT64_MAX)) {
        return unknown;
    }
    return static_cast<uint64_t>(dividend) % static_cast<uint64_t>(divisor);
}

template <class Struct>
Chained<Struct> allChained(Evaluation& evaluation, const void* pNext) {
    const Chained<Struct> chain(pNext);
    if (!chain.canBeSeen()) evaluation.spoil();
    return chain;
}

template <class Struct>
bool chains(Evaluation& evaluation, const void* pNext) {
    return allChained<Struct>(evaluation, pNext).begin() != nullptr;
}

template <class Struct>
const Struct& chained(Evaluation& evaluation, const void* pNext) {
    static constexpr Struct zeros{};
    for (const Struct& found : allChained<Struct>(evaluation, pNext)) return found;
    return zeros;
}

}  // namespace vkfd
