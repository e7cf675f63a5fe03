#pragma once

#include <string_view>

#include "generated/api.h"

namespace vkfd {

/// The kind of handle that a command is dispatched through.
enum class Level : uint8_t { instance, physicalDevice, device };

struct Intercept {
    std::string_view name;
    Level level;
    /// A device that follows none of these gets the next layer's function instead.
    Topic topics;
    /// Unless this is set: any device can use an extension that it did not enable.
    bool isForAnyDevice;
    PFN_vkVoidFunction function;
};

template <class Function>
PFN_vkVoidFunction asVoidFunction(Function* function) {
    return reinterpret_cast<PFN_vkVoidFunction>(function);
}

/// Among the generated intercepts.
const Intercept* findIntercept(std::string_view name);

}  // namespace vkfd
