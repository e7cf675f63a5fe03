#pragma once

#include <string>
#include <utility>

#include "base/strings.h"

namespace vkfd {

/// Values are JSON already.
inline std::string jsonObject(std::initializer_list<std::pair<const char*, std::string>> members) {
    std::string json;
    for (const auto& [key, value] : members)
        json.append(json.empty() ? "{\"" : ",\"").append(key).append("\":").append(value);
    return json + "}";
}

std::string jsonList(const auto& items, const auto& toItemJson) {
    std::string json = "[";
    for (const auto& item : items) json.append(json.size() > 1 ? "," : "").append(toItemJson(item));
    return json + "]";
}

}  // namespace vkfd
