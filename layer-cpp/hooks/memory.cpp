// Allocations.
#include "facts/memory.h"
#include "hooks/common.h"

namespace vkfd::hooks::memory {

void after(Call& call, const args::vkAllocateMemory& args) {
    if (!call.succeeded()) return;

    Known<MemoryState> memory = facts::allocation(call, *args.pAllocateInfo).state();
    if (!memory) {
        call.device().hasMissedCalls = true;
        return;
    }
    if (memory->resource != 0) {
        const VkObjectType type =
            memory->dedication == Dedication::image ? VK_OBJECT_TYPE_IMAGE : VK_OBJECT_TYPE_BUFFER;
        memory->resourceSignature = facts::ResourceFacts(call, {type, memory->resource}).signature().value_or(0);
    }
    call.update([&](DeviceState& state) { state.memories.add(idOf(*args.pMemory), *memory); });
}

void before(Call& call, const args::vkFreeMemory& args) {
    destroy(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.memory));
}

}  // namespace vkfd::hooks::memory
