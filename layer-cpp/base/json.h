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

/// The members of both objects, of which the first has some.
inline std::string mergeJson(std::string first, std::string_view second) {
    if (second == "{}") return first;
    first.back() = ',';
    return first.append(second.substr(1));
}

std::string jsonList(const auto& items, const auto& toItemJson) {
    std::string json = "[";
    for (const auto& item : items) json.append(json.size() > 1 ? "," : "").append(toItemJson(item));
    return json + "]";
}

}  // namespace vkfd
