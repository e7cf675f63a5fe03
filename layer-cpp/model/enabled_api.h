#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "base/chain.h"
#include "generated/names.h"

namespace vkfd {

/// Drops the patch number.
constexpr uint32_t releaseOf(uint32_t version) { return version & ~uint32_t{0xfff}; }

/// The version and the extensions that a program may use on an instance or a device.
struct EnabledApi {
    uint32_t version = VK_API_VERSION_1_0;
    std::vector<std::string> extensions;

    EnabledApi(uint32_t apiVersion, const char* const* names, uint32_t count)
        : version(std::max<uint32_t>(releaseOf(apiVersion), VK_API_VERSION_1_0)) {
        for (const char* name : elements(names, count)) {
            if (name != nullptr) extensions.emplace_back(name);
        }
    }

    bool enables(std::string_view name) const {
        return std::find(extensions.begin(), extensions.end(), name) != extensions.end();
    }

    /// What the parts that the registry lacks could affect, as a mask of `effect`.
    uint32_t unknownEffects() const { return unknownEffectsOfVersion(version) | unknownEffectsOfExtensions(); }

    uint32_t unknownEffectsOfExtensions() const {
        uint32_t effects = 0;
        for (const std::string& name : extensions) effects |= unknownEffectsOfExtension(name);
        return effects;
    }

    bool goesBeyondRegistry() const {
        return version > registryVersion || !std::all_of(extensions.begin(), extensions.end(), isKnownExtension);
    }

    /// The function under the name that this program may call it by, or null.
    template <class Function>
    Function pick(uint32_t coreSince, Function core, std::string_view extension, Function ofExtension) const {
        return version >= coreSince ? core : enables(extension) ? ofExtension : nullptr;
    }
};

}  // namespace vkfd
