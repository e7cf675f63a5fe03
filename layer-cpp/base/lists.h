#pragma once

#include <cstddef>
#include <type_traits>

#include "base/exact.h"

namespace vkfd {

size_t count(const auto& list, const auto& test) {
    size_t total = 0;
    for (const auto& element : list) total += test(element) ? 1 : 0;
    return total;
}

size_t count(const auto& list) {
    return count(list, [](const auto&) { return true; });
}

bool anyOf(const auto& list, const auto& test) {
    for (const auto& element : list) {
        if (test(element)) return true;
    }
    return false;
}

bool allOf(const auto& list, const auto& test) {
    return !anyOf(list, [&](const auto& element) { return !test(element); });
}

template <class Value>
bool contains(const auto& list, const Value& value) {
    return anyOf(list, [&](const auto& element) {
        if constexpr (std::is_pointer_v<Value> || std::is_null_pointer_v<Value>) {
            return element == value;
        } else {
            return exact(element) == exact(value);
        }
    });
}

}  // namespace vkfd
