#pragma once

#include <cstdint>

namespace vkfd {

/// A note on an exporting call. If a feature leaves it before the driver is called, the descriptor carries the number.
struct ExportSite {
    uint32_t id = 0;
};

}  // namespace vkfd
