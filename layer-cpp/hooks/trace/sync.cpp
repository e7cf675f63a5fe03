// Traces shared semaphores and fences. A wait is recorded before the driver sees it, so one that never ends shows.
#include "generated/handle_types.h"
#include "generated/names.h"
#include "hooks/payloads/batches.h"
#include "hooks/trace/events.h"

namespace vkfd::hooks::trace {
namespace {

Object semaphoreObject(const auto& semaphore) { return object(VK_OBJECT_TYPE_SEMAPHORE, semaphore); }
Object fenceObject(VkFence fence) { return object(VK_OBJECT_TYPE_FENCE, fence); }

Known<bool> isTimeline(const Call& call, uint64_t id) {
    return call.ask([&](DeviceState& state) {
        const sync::Semaphore* semaphore = state.sync.semaphores.find(id);
        return semaphore != nullptr ? semaphore->isTimeline : unknown;
    });
}

Parameters semaphoreParameters(const Call& call, const auto& info) {
    Parameters parameters(call, "semaphore", info.handleType, names::VkExternalSemaphoreHandleTypeFlagBits);
    if (const Known<bool> timeline = isTimeline(call, idOf(info.semaphore)))
        parameters.add("semaphoreType", *timeline ? "TIMELINE" : "BINARY");
    return parameters;
}

Parameters fenceParameters(const Call& call, const auto& info) {
    return {call, "fence", info.handleType, names::VkExternalFenceHandleTypeFlagBits};
}

bool isTemporary(const VkImportSemaphoreFdInfoKHR& info) { return has(info.flags, VK_SEMAPHORE_IMPORT_TEMPORARY_BIT); }
bool isTemporary(const VkImportFenceFdInfoKHR& info) { return has(info.flags, VK_FENCE_IMPORT_TEMPORARY_BIT); }

void beginSyncImport(Call& call, const auto& info, Parameters parameters) {
    parameters.add("import", isTemporary(info) ? "temporary" : "permanent");
    if (traceFile::isOpen()) beginImport(call, info.fd, std::move(parameters));
}

void recordIfShared(Call& call, const char* kind, Object object, std::optional<uint64_t> value = std::nullopt) {
    const PayloadName payload = payloadOf(call, object);
    if (!payload) return;
    traceFile::Event event = eventOf(call, kind, payload, object);
    // A binary semaphore's value is ignored, and may be anything.
    if (value && isTimeline(call, object.id) != false) event.value = value;
    traceFile::write(event);
}

void endTemporary(Call& call, Object object) {
    withObjects(call, [&](SharedObjects& objects) { objects.endTemporary(object); });
}

void recordBatch(Call& call, const auto& batch) {
    payloads::eachSemaphore(batch, [&](const payloads::SemaphoreUse& use) {
        recordIfShared(call, use.isWait ? "wait" : "signal", semaphoreObject(use.semaphore), use.value);
        if (use.isWait) endTemporary(call, semaphoreObject(use.semaphore));
    });
}

void recordSubmission(Call& call, const auto& batches, VkFence fence) {
    for (const auto& batch : batches) recordBatch(call, batch);
    if (fence != VK_NULL_HANDLE) recordIfShared(call, "signal", fenceObject(fence));
}

void noteAcquired(Call& call, const auto& info) {
    if (call.result() != VK_SUCCESS && call.result() != VK_SUBOPTIMAL_KHR) return;
    withObjects(call, [&](SharedObjects& objects) {
        objects.setTemporary(semaphoreObject(info.semaphore), {});
        objects.setTemporary(fenceObject(info.fence), {});
    });
}

}  // namespace

void after(Call& call, const args::vkGetSemaphoreFdKHR& args) {
    if (!call.succeeded() || !traceFile::isOpen()) return;
    const VkSemaphoreGetFdInfoKHR& info = *args.pGetFdInfo;
    recordExport(call, semaphoreObject(info.semaphore), *args.pFd, isOpaque(info.handleType),
                 semaphoreParameters(call, info));
}

void after(Call& call, const args::vkGetFenceFdKHR& args) {
    if (!call.succeeded() || !traceFile::isOpen()) return;
    const VkFenceGetFdInfoKHR& info = *args.pGetFdInfo;
    recordExport(call, fenceObject(info.fence), *args.pFd, isOpaque(info.handleType), fenceParameters(call, info));
}

void review(Call& call, const args::vkImportSemaphoreFdKHR& args) {
    beginSyncImport(call, *args.pImportSemaphoreFdInfo, semaphoreParameters(call, *args.pImportSemaphoreFdInfo));
}

void review(Call& call, const args::vkImportFenceFdKHR& args) {
    beginSyncImport(call, *args.pImportFenceFdInfo, fenceParameters(call, *args.pImportFenceFdInfo));
}

void after(Call& call, const args::vkImportSemaphoreFdKHR& args) {
    endImport(call, semaphoreObject(args.pImportSemaphoreFdInfo->semaphore), isTemporary(*args.pImportSemaphoreFdInfo));
}

void after(Call& call, const args::vkImportFenceFdKHR& args) {
    endImport(call, fenceObject(args.pImportFenceFdInfo->fence), isTemporary(*args.pImportFenceFdInfo));
}

void before(Call& call, const args::vkDestroySemaphore& args) {
    recordDestruction(call, semaphoreObject(args.semaphore));
}
void before(Call& call, const args::vkDestroyFence& args) { recordDestruction(call, fenceObject(args.fence)); }

void before(Call& call, const args::vkQueueSubmit& args) {
    recordSubmission(call, elements(args.pSubmits, args.submitCount), args.fence);
}

void before(Call& call, const args::vkQueueSubmit2& args) {
    recordSubmission(call, elements(args.pSubmits, args.submitCount), args.fence);
}

void before(Call& call, const args::vkQueueBindSparse& args) {
    recordSubmission(call, elements(args.pBindInfo, args.bindInfoCount), args.fence);
}

void before(Call& call, const args::vkQueuePresentKHR& args) { recordBatch(call, *args.pPresentInfo); }

void after(Call& call, const args::vkAcquireNextImageKHR& args) { noteAcquired(call, args); }
void after(Call& call, const args::vkAcquireNextImage2KHR& args) { noteAcquired(call, *args.pAcquireInfo); }

void before(Call& call, const args::vkSignalSemaphore& args) {
    recordIfShared(call, "signal", semaphoreObject(args.pSignalInfo->semaphore), args.pSignalInfo->value);
}

void before(Call& call, const args::vkWaitSemaphores& args) {
    const VkSemaphoreWaitInfo& info = *args.pWaitInfo;
    payloads::eachInList(true, elements(info.pSemaphores, info.semaphoreCount),
                         elements(info.pValues, info.semaphoreCount), [&](const payloads::SemaphoreUse& use) {
                             recordIfShared(call, "wait", semaphoreObject(use.semaphore), use.value);
                         });
}

void before(Call& call, const args::vkWaitForFences& args) {
    for (const VkFence fence : elements(args.pFences, args.fenceCount))
        recordIfShared(call, "wait", fenceObject(fence));
}

void before(Call& call, const args::vkResetFences& args) {
    for (const VkFence fence : elements(args.pFences, args.fenceCount)) endTemporary(call, fenceObject(fence));
}

}  // namespace vkfd::hooks::trace
