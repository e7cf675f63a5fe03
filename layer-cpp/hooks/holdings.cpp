// The imports and exports that a device holds: too many of them, and any at its end.
#include "model/ownership/holdings.h"

#include "hooks/common.h"
#include "model/call_stack.h"
#include "model/ownership/census.h"
#include "model/seen_origin.h"

namespace vkfd::hooks::holdings {
namespace {

auto updateHoldings(Call& call, const auto& change) {
    return call.update([&](DeviceState& state) { return change(state.features.get<Holdings>()); });
}

/// The message of a stall needs the stack, and is the only one that names the exporter.
bool mayStall(const Call& call, Object object) {
    return call.settings().stallSeconds != 0 && object.type != VK_OBJECT_TYPE_DEVICE_MEMORY;
}

CallSite siteOf(Call& call, Object object) {
    return {call.name(), call.settings().trackOwnership || mayStall(call, object) ? callStack(call) : Stack()};
}

/// While the number is still the program's.
void learnExporter(Call& call, int fd) {
    if (call.settings().stallSeconds != 0) seeExporter(call, fd);
}

void addImport(Call& call, Object object) {
    const CallSite site = siteOf(call, object);
    const Known<Exporter> exporter = mayStall(call, object) ? exporterAsSeen(call) : unknown;
    const Known<size_t> count =
        updateHoldings(call, [&](Holdings& held) { return held.addImport(object, site, exporter); });
    const Known<Census> census = count ? takeCensusIfCrowded() : unknown;
    if (!census) return;

    const size_t open = std::max<size_t>(census->total(), 1), shareable = census->shareable();
    // With no stack on record, the call that tips the pile over is most likely from the same place.
    const events::LiveImports event{
        .count = *count,
        .madeBy = site.command,
        .stack = callStack(call),
        .openFileLimit = census->limit,
        .openCount = open,
        .percentOfLimit = 100 * uint64_t{open} / std::max<uint64_t>(census->limit, 1),
        .percentShareable = 100 * shareable / open,
        .shareablePerImport = shareable / *count,
        .openKinds = census->inWords(),
    };
    if (checkEvent(call, event)) updateHoldings(call, [&](Holdings& held) { held.markReported(site); });
}

void addExport(Call& call, Object object) {
    if (!call.succeeded()) return;
    const CallSite site = siteOf(call, object);
    updateHoldings(call, [&](Holdings& held) { held.addExport(object, site); });
}

void remove(Call& call, Object object) {
    call.update([&](DeviceState& state) {
        if (auto* held = state.features.find<Holdings>()) held->remove(object);
    });
}

}  // namespace

void after(Call& call, const args::vkAllocateMemory& args) {
    const auto* import = findInChain<VkImportMemoryFdInfoKHR>(args.pAllocateInfo->pNext);
    if (call.succeeded() && import != nullptr && import->handleType != 0)
        addImport(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, *args.pMemory));
}

void before(Call& call, const args::vkImportSemaphoreFdKHR& args) {
    learnExporter(call, args.pImportSemaphoreFdInfo->fd);
}

void before(Call& call, const args::vkImportFenceFdKHR& args) { learnExporter(call, args.pImportFenceFdInfo->fd); }

void after(Call& call, const args::vkImportSemaphoreFdKHR& args) {
    if (call.succeeded()) addImport(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.pImportSemaphoreFdInfo->semaphore));
}

void after(Call& call, const args::vkImportFenceFdKHR& args) {
    if (call.succeeded()) addImport(call, object(VK_OBJECT_TYPE_FENCE, args.pImportFenceFdInfo->fence));
}

void after(Call& call, const args::vkGetMemoryFdKHR& args) {
    addExport(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.pGetFdInfo->memory));
}

void after(Call& call, const args::vkGetSemaphoreFdKHR& args) {
    addExport(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.pGetFdInfo->semaphore));
}

void after(Call& call, const args::vkGetFenceFdKHR& args) {
    addExport(call, object(VK_OBJECT_TYPE_FENCE, args.pGetFdInfo->fence));
}

void before(Call& call, const args::vkFreeMemory& args) {
    remove(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.memory));
}

void before(Call& call, const args::vkDestroySemaphore& args) {
    remove(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.semaphore));
}

void before(Call& call, const args::vkDestroyFence& args) { remove(call, object(VK_OBJECT_TYPE_FENCE, args.fence)); }

void deviceEnds(Call& call) {
    const std::vector<events::ObjectsLeft> left = call.update([](DeviceState& state) {
        const auto* held = state.features.find<Holdings>();
        return held != nullptr ? held->bySite() : std::vector<events::ObjectsLeft>();
    });
    for (const events::ObjectsLeft& group : left) checkEvent(call, group);
}

}  // namespace vkfd::hooks::holdings
