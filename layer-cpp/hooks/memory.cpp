#include "facts/facts.h"
#include "hooks/common.h"
#include "model/ownership/transfer.h"
#include "os/origin_tag.h"

namespace vkfd::track {
namespace {

Known<OriginRecord> recordOf(Call& call, const MemoryState& memory) {
    Known<OriginRecord> record = beginRecord(call, ObjectClass::memory, memory.exportTypes);
    if (!record || memory.size > OriginRecord::maxAllocationSize) return unknown;
    record->allocationSize = memory.size;
    record->memoryTypeIndex = static_cast<uint8_t>(memory.typeIndex);
    record->dedication = memory.dedication.value_or(Dedication::other);
    record->deviceMask = memory.deviceMask.value_or(0);
    record->resourceSignature = memory.resourceSignature;
    return record;
}

/// Imported memory may come out as the description that went in, which has its first exporter's record. That stays
/// true of an opaque import. A dma-buf, though, can be imported on other terms and be exported as opaque on those.
void keepRecordTrue(int fd, const FileInfo& file, OriginRecord ours) {
    const Known<OriginRecord> theirs = readOrigin(fd);
    if (theirs) ours.exportTypes = theirs->exportTypes;
    if (theirs && theirs != ours) voidOrigin(fd, file);
}

}  // namespace

const VkMemoryAllocateInfo* handOver(Call& call, const VkMemoryAllocateInfo& info) {
    const auto* import = findInChain<VkImportMemoryFdInfoKHR>(info.pNext);
    if (import == nullptr || import->handleType == 0) return &info;
    return static_cast<const VkMemoryAllocateInfo*>(transfer::beforeImport(call, &info, import, import->fd));
}

void after(Call& call, const args::vkAllocateMemory& args) {
    const Object made = call.succeeded() ? object(VK_OBJECT_TYPE_DEVICE_MEMORY, *args.pMemory) : Object();
    transfer::afterImport(call, made);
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
    update(call, [&](DeviceState& state) { state.memories.add(made.id, *memory); });
}

void before(Call& call, const args::vkFreeMemory& args) {
    transfer::beforeDestroy(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.memory));
    destroy(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.memory));
}

void after(Call& call, const args::vkFreeMemory& args) {
    transfer::afterDestroy(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.memory));
}

void before(Call& call, const args::vkGetMemoryFdKHR& /*args*/) { transfer::beforeExport(call); }

void after(Call& call, const args::vkGetMemoryFdKHR& args) {
    if (!call.succeeded()) return;
    const bool isOpaque = facts::memoryHandleType(call, args.pGetFdInfo->handleType).isOpaque();
    const Known<FileInfo> file = transfer::afterExport(call, *args.pFd, isOpaque);
    const Known<MemoryState> memory = facts::memory(call, args.pGetFdInfo->memory).state();
    const Known<OriginRecord> record = file && memory ? recordOf(call, *memory) : unknown;
    if (!record) return;
    if (memory->importType == 0) {
        tagOrigin(*args.pFd, *file, *record);
    } else if (isOpaque && memory->importType != VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT) {
        keepRecordTrue(*args.pFd, *file, *record);
    }
}

}  // namespace vkfd::track
