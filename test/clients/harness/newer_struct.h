#pragma once

#include <cstdint>

/// A struct that the oldest headers lack, by the number of its sType.
template <class Members>
struct NewerStruct {
    int32_t sType;
    const void* pNext = nullptr;
    Members members{};
};
