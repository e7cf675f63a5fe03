// Creating, importing, exporting and destroying semaphores and fences.
#include "generated/handle_types.h"
#include "hooks/common.h"
#include "model/seen_origin.h"

namespace vkfd::hooks::payloads {
namespace {

template <class ExportInfo>
uint32_t exportTypesIn(const void* pNext) {
    const auto* exportable = findInChain<ExportInfo>(pNext);
    return exportable != nullptr ? exportable->handleTypes : 0;
}

void noteEndlessChain(Call& call, const void* pNext) {
    if (!Chain::isEndless(pNext) || call.device().hasMissedCalls.exchange(true)) return;
    call.reporter().notice("the state of objects is not checked", "the pNext chain of a semaphore or fence has no end");
}

/// An imported payload has its exporter's handle types.
sync::Transfer importOf(Call& call, ObjectClass objectClass, const auto& info, bool isTemporary) {
    sync::Transfer transfer{static_cast<uint32_t>(info.handleType), isByCopy(info.handleType), isTemporary};
    transfer.isSignaled = transfer.byCopy && info.fd == -1;
    const Known<OriginRecord> origin = originAsSeen(call);
    if (origin && origin->objectClass == objectClass) transfer.exportTypes = origin->exportTypes;
    return transfer;
}

}  // namespace

void after(Call& call, const args::vkCreateSemaphore& args) {
    if (!call.succeeded()) return;
    const VkSemaphoreCreateInfo& info = *args.pCreateInfo;
    const auto* type = findInChain<VkSemaphoreTypeCreateInfo>(info.pNext);
    const bool isTimeline = type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    noteEndlessChain(call, info.pNext);
    updateSync(call, [&](sync::Tracker& tracker) {
        tracker.createSemaphore(idOf(*args.pSemaphore), info.flags,
                                exportTypesIn<VkExportSemaphoreCreateInfo>(info.pNext),
                                isTimeline ? std::optional(type->initialValue) : std::nullopt);
    });
}

void before(Call& call, const args::vkDestroySemaphore& args) {
    destroy(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.semaphore));
}

void after(Call& call, const args::vkImportSemaphoreFdKHR& args) {
    const VkImportSemaphoreFdInfoKHR& info = *args.pImportSemaphoreFdInfo;
    if (!call.succeeded()) return;
    const sync::Transfer import =
        importOf(call, ObjectClass::semaphore, info, has(info.flags, VK_SEMAPHORE_IMPORT_TEMPORARY_BIT));
    updateSync(call, [&](sync::Tracker& tracker) { tracker.importSemaphore(idOf(info.semaphore), import); });
}

void after(Call& call, const args::vkGetSemaphoreFdKHR& args) {
    if (!call.succeeded()) return;
    const sync::Transfer transfer{.byCopy = isByCopy(args.pGetFdInfo->handleType)};
    updateSync(call,
               [&](sync::Tracker& tracker) { tracker.exportSemaphore(idOf(args.pGetFdInfo->semaphore), transfer); });
}

void after(Call& call, const args::vkCreateFence& args) {
    if (!call.succeeded()) return;
    const VkFenceCreateInfo& info = *args.pCreateInfo;
    noteEndlessChain(call, info.pNext);
    updateSync(call, [&](sync::Tracker& tracker) {
        tracker.createFence(idOf(*args.pFence), exportTypesIn<VkExportFenceCreateInfo>(info.pNext),
                            has(info.flags, VK_FENCE_CREATE_SIGNALED_BIT));
    });
}

void before(Call& call, const args::vkDestroyFence& args) { destroy(call, object(VK_OBJECT_TYPE_FENCE, args.fence)); }

void after(Call& call, const args::vkImportFenceFdKHR& args) {
    const VkImportFenceFdInfoKHR& info = *args.pImportFenceFdInfo;
    if (!call.succeeded()) return;
    const sync::Transfer import =
        importOf(call, ObjectClass::fence, info, has(info.flags, VK_FENCE_IMPORT_TEMPORARY_BIT));
    updateSync(call, [&](sync::Tracker& tracker) { tracker.importFence(idOf(info.fence), import); });
}

void after(Call& call, const args::vkGetFenceFdKHR& args) {
    if (!call.succeeded()) return;
    const sync::Transfer transfer{.byCopy = isByCopy(args.pGetFdInfo->handleType)};
    updateSync(call, [&](sync::Tracker& tracker) { tracker.exportFence(idOf(args.pGetFdInfo->fence), transfer); });
}

}  // namespace vkfd::hooks::payloads
