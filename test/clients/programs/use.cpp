// Programs for the tests of check_use.
#include <dlfcn.h>

#include <cstdio>
#include <sstream>

#include "harness/all.h"
#include "harness/use.h"

/// Prints those of the commands in the environment's COMMANDS that the layer intercepts.
PROGRAM("intercepted commands") {
    const Gpu gpu;
    std::istringstream names(std::getenv("COMMANDS"));
    for (std::string name; names >> name;) {
        Dl_info module{};
        const auto* function = reinterpret_cast<const void*>(vkGetDeviceProcAddr(gpu.device, name.c_str()));
        if (dladdr(function, &module) != 0 && std::string_view(module.dli_fname).ends_with("vkfd_interop.so"))
            std::puts(name.c_str());
    }
}

PROGRAM("fill a buffer") {
    UseGpu gpu;
    VkBuffer buffer = privateBuffer(gpu);
    recorded(gpu, [&](VkCommandBuffer commands) { vkCmdFillBuffer(commands, buffer, 0, 4, faulty ? 7 : 0); });
}
