// Puts the origin record on each export.
#include "facts/memory.h"
#include "generated/handle_types.h"
#include "hooks/common.h"
#include "model/seen_descriptor.h"
#include "os/origin_tag.h"

namespace vkfd::hooks::origins {
namespace {

/// The part of a record that is the same for every class of object; nothing if descriptors are not to be tagged.
Known<OriginRecord> beginRecord(Call& call, ObjectClass objectClass, uint32_t exportTypes) {
    const DeviceIdentity& identity = *call.device().physical.identity;
    if (!call.settings().tagOrigins || !identity.hasUuids) return unknown;
    return OriginRecord{objectClass, identity, call.device().group, static_cast<uint8_t>(exportTypes)};
}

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

/// An imported payload is its first exporter's to describe.
Known<OriginRecord> recordOf(Call& call, ObjectClass objectClass, const sync::Payloads* payloads) {
    if (payloads == nullptr || payloads->current().source != sync::Source::created) return unknown;
    return beginRecord(call, objectClass, payloads->current().exportTypes.value_or(0));
}

/// Imported memory may come out as the description that went in, which has its first exporter's record. That stays
/// true of an opaque import. A dma-buf, though, can be imported on other terms and be exported as opaque on those.
void keepRecordTrue(int fd, const FileInfo& file, OriginRecord ours) {
    const Known<OriginRecord> theirs = readOrigin(fd);
    if (theirs) ours.exportTypes = theirs->exportTypes;
    if (theirs && theirs != ours) voidOrigin(fd, file);
}

/// A copy can go to any device, so it needs no record.
void tagPayload(Call& call, const auto& args, const auto& describe) {
    if (!call.succeeded() || !isOpaque(args.pGetFdInfo->handleType)) return;
    const Known<FileInfo> file = seeExported(call, *args.pFd);
    const Known<OriginRecord> record = call.ask([&](DeviceState& state) { return describe(state.sync); });
    if (file && record) tagOrigin(*args.pFd, *file, *record);
}

}  // namespace

void after(Call& call, const args::vkGetMemoryFdKHR& args) {
    const Known<FileInfo> file = call.succeeded() ? seeExported(call, *args.pFd) : unknown;
    const Known<MemoryState> memory = facts::memory(call, args.pGetFdInfo->memory).state();
    const Known<OriginRecord> record = file && memory ? recordOf(call, *memory) : unknown;
    if (!record) return;
    if (memory->importType == 0) {
        tagOrigin(*args.pFd, *file, *record);
    } else if (isOpaque(args.pGetFdInfo->handleType) &&
               memory->importType != VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT) {
        keepRecordTrue(*args.pFd, *file, *record);
    }
}

void after(Call& call, const args::vkGetSemaphoreFdKHR& args) {
    tagPayload(call, args, [&](sync::Tracker& tracker) {
        const sync::Semaphore* semaphore = tracker.semaphores.find(idOf(args.pGetFdInfo->semaphore));
        Known<OriginRecord> record = recordOf(call, ObjectClass::semaphore, semaphore);
        if (record && semaphore != nullptr) {
            record->semaphoreFlags = semaphore->flags.value_or(0);
            record->isTimeline = semaphore->isTimeline == true;
        }
        return record;
    });
}

void after(Call& call, const args::vkGetFenceFdKHR& args) {
    tagPayload(call, args, [&](sync::Tracker& tracker) {
        return recordOf(call, ObjectClass::fence, tracker.fences.find(idOf(args.pGetFdInfo->fence)));
    });
}

}  // namespace vkfd::hooks::origins
