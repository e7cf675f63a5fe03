// Allocations.
#include "facts/memory.h"
#include "hooks/common.h"
#include "model/dma_buf_memory_types.h"
#include "model/seen_access.h"
#include "model/seen_origin.h"

namespace vkfd::hooks::memory {
namespace {

struct DriverKind {
    Known<bool> runsOnCpu;
};

bool runsOnCpu(Call& call) {
    if (const Known<bool> known =
            call.ask([](DeviceState& state) { return state.features.get<DriverKind>().runsOnCpu; }))
        return *known;
    VkPhysicalDeviceProperties properties{};
    call.instance().next.vkGetPhysicalDeviceProperties(call.device().physical.handle, &properties);
    const bool isCpu = properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    call.update([&](DeviceState& state) { state.features.get<DriverKind>().runsOnCpu = isCpu; });
    return isCpu;
}

}  // namespace

/// A software driver maps the file for writing, and closes the descriptor if that fails: too late to ask why.
void before(Call& call, const args::vkAllocateMemory& args) {
    if (args.pAllocateInfo == nullptr) return;
    const auto* import = findInChain<VkImportMemoryFdInfoKHR>(args.pAllocateInfo->pNext);
    if (import != nullptr && import->handleType != 0 && !originAsSeen(call) && runsOnCpu(call))
        seeReadOnly(call, import->fd);
}

void after(Call& call, const args::vkAllocateMemory& args) {
    if (!call.succeeded()) return;

    Known<MemoryState> memory = facts::allocation(call, *args.pAllocateInfo).state();
    if (!memory) {
        call.device().hasMissedCalls = true;
        call.reporter().notice("dead handles are not reported", "the pNext chain of an allocation has no end");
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

void after(Call& call, const args::vkGetMemoryFdPropertiesKHR& args) {
    if (!call.succeeded() || args.handleType != VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT) return;
    const Known<FileInfo>& file = seeDescriptor(call, args.fd).file;
    if (!file) return;
    call.update([&](DeviceState& state) {
        state.features.get<DmaBufMemoryTypes>().remember(*file, args.pMemoryFdProperties->memoryTypeBits);
    });
}

}  // namespace vkfd::hooks::memory
