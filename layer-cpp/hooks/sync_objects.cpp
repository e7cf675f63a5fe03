// Creating, importing, exporting and destroying semaphores and fences.
#include "facts/facts.h"
#include "hooks/common.h"
#include "model/ownership/transfer.h"
#include "os/origin_tag.h"

namespace vkfd::track {
namespace {

template <class ExportInfo>
uint32_t exportTypesIn(const void* pNext) {
    const auto* exportable = findInChain<ExportInfo>(pNext);
    return exportable != nullptr ? exportable->handleTypes : 0;
}

/// An imported payload has its exporter's handle types.
sync::Transfer importOf(Call& call, ObjectClass objectClass, const auto& info, facts::HandleType type,
                        bool isTemporary) {
    sync::Transfer transfer{static_cast<uint32_t>(info.handleType), type.byCopy(), isTemporary};
    // The descriptor is the driver's by now, so only what the checks have read of it can be used.
    const CallNotes* notes = call.findNotes();
    const Known<OriginRecord> origin = notes != nullptr ? partOf(notes->descriptor, &SeenDescriptor::origin) : unknown;
    if (origin && origin->objectClass == objectClass) transfer.exportTypes = origin->exportTypes;
    return transfer;
}

/// A copy can go to any device, so it needs no record. An imported payload is its first exporter's to describe.
Known<OriginRecord> recordOf(Call& call, ObjectClass objectClass, const sync::Payloads* payloads,
                             facts::HandleType type) {
    if (!type.isOpaque() || payloads == nullptr || payloads->current().source != sync::Source::created) return unknown;
    return beginRecord(call, objectClass, payloads->current().exportTypes.value_or(0));
}

void finishExport(Call& call, int fd, facts::HandleType type, const Known<OriginRecord>& record) {
    const Known<FileInfo> file = transfer::afterExport(call, fd, type.isOpaque());
    if (file && record) tagOrigin(fd, *file, *record);
}

}  // namespace

void after(Call& call, const args::vkCreateSemaphore& args) {
    if (!call.succeeded()) return;
    const VkSemaphoreCreateInfo& info = *args.pCreateInfo;
    const auto* type = findInChain<VkSemaphoreTypeCreateInfo>(info.pNext);
    const bool isTimeline = type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    if (Chain::isEndless(info.pNext)) call.device().hasMissedCalls = true;
    updateSync(call, [&](sync::Tracker& tracker) {
        tracker.createSemaphore(idOf(*args.pSemaphore), info.flags,
                                exportTypesIn<VkExportSemaphoreCreateInfo>(info.pNext),
                                isTimeline ? std::optional(type->initialValue) : std::nullopt);
    });
}

void before(Call& call, const args::vkDestroySemaphore& args) {
    transfer::beforeDestroy(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.semaphore));
    destroy(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.semaphore));
}

void after(Call& call, const args::vkDestroySemaphore& args) {
    transfer::afterDestroy(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.semaphore));
}

const VkImportSemaphoreFdInfoKHR* handOver(Call& call, const VkImportSemaphoreFdInfoKHR& info) {
    return static_cast<const VkImportSemaphoreFdInfoKHR*>(transfer::beforeImport(call, &info, &info, info.fd));
}

void after(Call& call, const args::vkImportSemaphoreFdKHR& args) {
    const VkImportSemaphoreFdInfoKHR& info = *args.pImportSemaphoreFdInfo;
    transfer::afterImport(call, object(VK_OBJECT_TYPE_SEMAPHORE, info.semaphore));
    if (!call.succeeded()) return;
    const sync::Transfer import =
        importOf(call, ObjectClass::semaphore, info, facts::semaphoreHandleType(call, info.handleType),
                 has(info.flags, VK_SEMAPHORE_IMPORT_TEMPORARY_BIT));
    updateSync(call, [&](sync::Tracker& tracker) { tracker.importSemaphore(idOf(info.semaphore), import); });
}

void before(Call& call, const args::vkGetSemaphoreFdKHR& /*args*/) { transfer::beforeExport(call); }

void after(Call& call, const args::vkGetSemaphoreFdKHR& args) {
    if (!call.succeeded()) return;
    const sync::Id id = idOf(args.pGetFdInfo->semaphore);
    const facts::HandleType type = facts::semaphoreHandleType(call, args.pGetFdInfo->handleType);
    Known<OriginRecord> record;
    updateSync(call, [&](sync::Tracker& tracker) {
        const sync::Semaphore* semaphore = tracker.semaphores.find(id);
        record = recordOf(call, ObjectClass::semaphore, semaphore, type);
        if (record && semaphore != nullptr) {
            record->semaphoreFlags = semaphore->flags.value_or(0);
            record->isTimeline = semaphore->isTimeline == true;
        }
        tracker.exportSemaphore(id, {.byCopy = type.byCopy()});
    });
    finishExport(call, *args.pFd, type, record);
}

void after(Call& call, const args::vkCreateFence& args) {
    if (!call.succeeded()) return;
    const VkFenceCreateInfo& info = *args.pCreateInfo;
    if (Chain::isEndless(info.pNext)) call.device().hasMissedCalls = true;
    updateSync(call, [&](sync::Tracker& tracker) {
        tracker.createFence(idOf(*args.pFence), exportTypesIn<VkExportFenceCreateInfo>(info.pNext),
                            has(info.flags, VK_FENCE_CREATE_SIGNALED_BIT));
    });
}

void before(Call& call, const args::vkDestroyFence& args) {
    transfer::beforeDestroy(call, object(VK_OBJECT_TYPE_FENCE, args.fence));
    destroy(call, object(VK_OBJECT_TYPE_FENCE, args.fence));
}

void after(Call& call, const args::vkDestroyFence& args) {
    transfer::afterDestroy(call, object(VK_OBJECT_TYPE_FENCE, args.fence));
}

const VkImportFenceFdInfoKHR* handOver(Call& call, const VkImportFenceFdInfoKHR& info) {
    return static_cast<const VkImportFenceFdInfoKHR*>(transfer::beforeImport(call, &info, &info, info.fd));
}

void after(Call& call, const args::vkImportFenceFdKHR& args) {
    const VkImportFenceFdInfoKHR& info = *args.pImportFenceFdInfo;
    transfer::afterImport(call, object(VK_OBJECT_TYPE_FENCE, info.fence));
    if (!call.succeeded()) return;
    const sync::Transfer import =
        importOf(call, ObjectClass::fence, info, facts::fenceHandleType(call, info.handleType),
                 has(info.flags, VK_FENCE_IMPORT_TEMPORARY_BIT));
    updateSync(call, [&](sync::Tracker& tracker) { tracker.importFence(idOf(info.fence), import); });
}

void before(Call& call, const args::vkGetFenceFdKHR& /*args*/) { transfer::beforeExport(call); }

void after(Call& call, const args::vkGetFenceFdKHR& args) {
    if (!call.succeeded()) return;
    const sync::Id id = idOf(args.pGetFdInfo->fence);
    const facts::HandleType type = facts::fenceHandleType(call, args.pGetFdInfo->handleType);
    Known<OriginRecord> record;
    updateSync(call, [&](sync::Tracker& tracker) {
        record = recordOf(call, ObjectClass::fence, tracker.fences.find(id), type);
        tracker.exportFence(id, {.byCopy = type.byCopy()});
    });
    finishExport(call, *args.pFd, type, record);
}

}  // namespace vkfd::track
