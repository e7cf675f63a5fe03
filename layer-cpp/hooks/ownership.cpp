// Follows a descriptor from the driver to the program at an export, and back at an import.
#include "hooks/ownership.h"

#include "generated/handle_types.h"
#include "hooks/common.h"
#include "model/call_stack.h"
#include "model/concerned_descriptor.h"
#include "model/ownership/closes.h"
#include "model/ownership/export_audit.h"
#include "model/ownership/handover.h"
#include "model/ownership/ledger.h"
#include "model/seen_descriptor.h"
#include "model/seen_origin.h"
#include "os/descriptors.h"
#include "os/files.h"

namespace vkfd::hooks::ownership {
namespace {

/// What each importer was handed and has not been seen to close. Only with check_driver.
using HeldByImporter = std::unordered_map<Object, std::vector<WatchedFd>, ObjectHash>;

struct HeldByDestroyed {
    std::vector<WatchedFd> descriptors;
};

template <class Event>
void report(Misuse<Event> misuse) {
    Call call(misuse.call, std::move(misuse.audience), Occasion::betweenVulkanCalls);
    call.guard([&] {
        call.note<ConcernedDescriptor>().fd = misuse.event.fd;
        checkEvent(call, misuse.event);
    });
}

void reportAll(auto found) {
    for (auto& misuse : found) report(std::move(misuse));
}

bool canReportNow() { return watch::isOwnProcess() && !Stack::capture().isInSignalHandler; }

const ledger::Site* leaveWithProgram(Call& call, const WatchedFd& descriptor, ledger::Cause cause) {
    const auto [site, piles] = ledger::add(call, descriptor, cause);
    for (const ledger::Pile& pile : piles) {
        if (checkEvent(call, pile.event)) ledger::markReported(pile);
    }
    return site;
}

bool watchesDriver(const Call& call) { return call.settings().checkDriver && watch::isAttached(); }

void beforeExport(Call& call) {
    if (watchesDriver(call)) call.note<ExportAudit>().begin();
}

/// `transparentKind` is what the handle type that is not opaque names. Only check_driver doubts the driver on that.
void afterExport(Call& call, const auto& args, FileKind transparentKind) {
    if (!call.succeeded()) return;
    const bool isOpaqueExport = isOpaque(args.pGetFdInfo->handleType);
    const bool isKindKnown = !isOpaqueExport && !call.settings().checkDriver;
    const Known<FileInfo> file = seeExported(call, *args.pFd, isKindKnown ? Known<FileKind>(transparentKind) : unknown);
    if (!file) return;
    if (auto* audit = call.findNote<ExportAudit>()) audit->end(*args.pFd);
    Handover::avoidNumber(*args.pFd);
    const WatchedFd exported(*args.pFd, *file);
    const auto cause = isOpaqueExport ? ledger::Cause::opaqueExport : ledger::Cause::otherExport;
    const ledger::Site* site = leaveWithProgram(call, exported, cause);
    if (!call.settings().trackOwnership) return;
    closes::follow(exported, site);
    sweeps::endRun();
}

template <class Root>
const Root* beforeImport(Call& call, const Root& root, const auto& import) {
    const SeenDescriptor& seen = seeDescriptor(call, import.fd);
    const Known<FileInfo> file = seen.givenAway ? inspect(import.fd) : seen.file;
    if (!file || file->kind == FileKind::closed) return &root;
    // Not afterwards: the driver may close it, and another thread's export get the number, before the call returns.
    ledger::remove(import.fd);
    auto& handover = call.note<Handover>();
    handover.begin(import.fd, *file);
    if (!call.settings().trackOwnership && !call.settings().checkDriver) return &root;
    const void* substitute = handover.substituteDuplicate(&root, &import, import.fd);
    if (!handover.isDuplicate() && call.settings().trackOwnership) {
        call.reporter().notice("some descriptors are not watched after their import",
                               "no number was free for a duplicate, or the pNext chain could not be copied");
    }
    return static_cast<const Root*>(substitute);
}

void afterFailedImport(Call& call, Handover& handover, bool wasGivenAway) {
    handover.takeBack();
    if (wasGivenAway || (!handover.isDuplicate() && handover.wasClosedByDriver() == true)) return;
    // A number that was meant for another process names whatever this one has open under it.
    const FileInfo& file = handover.given().file();
    if (!canHoldPayload(file.kind) || handover.programsFd() <= standardError) return;
    const bool isHandle = file.kind == FileKind::dmaBuf || file.kind == FileKind::syncFile || originAsSeen(call);
    leaveWithProgram(call, {handover.programsFd(), file},
                     isHandle ? ledger::Cause::failedImport : ledger::Cause::doubtfulImport);
}

void takeFromProgram(Call& call, int fd) {
    if (!call.settings().trackOwnership) return closeOwn(fd);
    closes::forget(fd);
    sweeps::endRun();
    if (auto untold = reserved::reserve(fd, {call.name(), callStack(call)}, call.audience()))
        report(*std::move(untold));
}

void rememberForDestroy(Call& call, Object importer, const WatchedFd& given) {
    if (given.isStillOpen() != true) return;
    call.update([&](DeviceState& state) {
        std::vector<WatchedFd>& held = state.features.get<HeldByImporter>()[importer];
        std::erase_if(held, [](const WatchedFd& earlier) { return earlier.isStillOpen() != true; });
        held.push_back(given);
    });
}

void afterImport(Call& call, Object importer) {
    auto* handover = call.findNote<Handover>();
    if (handover == nullptr) return;
    const bool wasGivenAway = seeDescriptor(call, handover->programsFd()).givenAway.has_value();
    if (!call.succeeded()) return afterFailedImport(call, *handover, wasGivenAway);
    if (handover->isDuplicate() && !wasGivenAway) takeFromProgram(call, handover->programsFd());
    if (watchesDriver(call)) rememberForDestroy(call, importer, handover->given());
}

void beforeDestroy(Call& call, Object importer) {
    if (!watchesDriver(call)) return;
    const auto held =
        call.update([&](DeviceState& state) { return state.features.get<HeldByImporter>().extract(importer); });
    if (held) call.note<HeldByDestroyed>().descriptors = std::move(held.mapped());
}

void afterDestroy(Call& call, Object importer) {
    const auto* held = call.findNote<HeldByDestroyed>();
    if (held == nullptr) return;
    for (const WatchedFd& imported : held->descriptors) {
        checkEvent(call, events::ImporterDestroyed{importer, imported.fd(), imported.isStillOpen() == true});
    }
}

}  // namespace

void descriptorUsed(int fd, preload::Use use, const char* call) {
    sweeps::Run run;
    if (use == preload::Use::closed) {
        run = sweeps::noteClose(fd, reserved::holds(fd) || closes::isFollowed(fd));
        if (run.beginsHere && closes::hasSuspects() && canReportNow()) reportAll(closes::takeSuspects());
        closes::noteClose(fd, run);
    }
    if (reserved::noteUse(fd, use, call, run.isSweep)) reportAll(reserved::takeMisuses());
}

void reportMisuses() {
    misuses::acknowledge();
    reportAll(reserved::takeMisuses());
    reportAll(closes::takeSuspects());
}

void processEnds() {
    // What was put off must not be lost if the program has made no Vulkan call since.
    if (misuses::areWaiting()) reportMisuses();
    for (const ledger::Pile& pile : ledger::leftAtExit()) {
        Call call("exit", pile.audience, Occasion::atExit);
        call.note<ConcernedDescriptor>().fd = pile.event.examples.front();
        if (call.settings().trackOwnership) checkEvent(call, pile.event);
    }
}

void before(Call& call, const args::vkGetMemoryFdKHR& /*args*/) { beforeExport(call); }
void before(Call& call, const args::vkGetSemaphoreFdKHR& /*args*/) { beforeExport(call); }
void before(Call& call, const args::vkGetFenceFdKHR& /*args*/) { beforeExport(call); }

void after(Call& call, const args::vkGetMemoryFdKHR& args) { afterExport(call, args, FileKind::dmaBuf); }
void after(Call& call, const args::vkGetSemaphoreFdKHR& args) { afterExport(call, args, FileKind::syncFile); }
void after(Call& call, const args::vkGetFenceFdKHR& args) { afterExport(call, args, FileKind::syncFile); }

const VkMemoryAllocateInfo* handOver(Call& call, const VkMemoryAllocateInfo& info) {
    const auto* import = findInChain<VkImportMemoryFdInfoKHR>(info.pNext);
    return import != nullptr && import->handleType != 0 ? beforeImport(call, info, *import) : &info;
}

const VkImportSemaphoreFdInfoKHR* handOver(Call& call, const VkImportSemaphoreFdInfoKHR& info) {
    return beforeImport(call, info, info);
}

const VkImportFenceFdInfoKHR* handOver(Call& call, const VkImportFenceFdInfoKHR& info) {
    return beforeImport(call, info, info);
}

void after(Call& call, const args::vkAllocateMemory& args) {
    afterImport(call, call.succeeded() ? object(VK_OBJECT_TYPE_DEVICE_MEMORY, *args.pMemory) : Object());
}

void after(Call& call, const args::vkImportSemaphoreFdKHR& args) {
    afterImport(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.pImportSemaphoreFdInfo->semaphore));
}

void after(Call& call, const args::vkImportFenceFdKHR& args) {
    afterImport(call, object(VK_OBJECT_TYPE_FENCE, args.pImportFenceFdInfo->fence));
}

void before(Call& call, const args::vkFreeMemory& args) {
    beforeDestroy(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.memory));
}
void before(Call& call, const args::vkDestroySemaphore& args) {
    beforeDestroy(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.semaphore));
}
void before(Call& call, const args::vkDestroyFence& args) {
    beforeDestroy(call, object(VK_OBJECT_TYPE_FENCE, args.fence));
}

void after(Call& call, const args::vkFreeMemory& args) {
    afterDestroy(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.memory));
}
void after(Call& call, const args::vkDestroySemaphore& args) {
    afterDestroy(call, object(VK_OBJECT_TYPE_SEMAPHORE, args.semaphore));
}
void after(Call& call, const args::vkDestroyFence& args) {
    afterDestroy(call, object(VK_OBJECT_TYPE_FENCE, args.fence));
}

}  // namespace vkfd::hooks::ownership
