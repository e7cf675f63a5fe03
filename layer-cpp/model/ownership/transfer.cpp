#include "model/ownership/transfer.h"

#include <dirent.h>
#include <fcntl.h>
#include <linux/kcmp.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/strings.h"
#include "facts/descriptor.h"
#include "generated/checks.h"
#include "model/ownership/ledger.h"
#include "model/ownership/reserved.h"
#include "os/files.h"

namespace vkfd::transfer {
namespace {

Known<std::vector<WatchedFd>> listOpenDescriptors() {
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir("/proc/thread-self/fd"), closedir);
    if (folder == nullptr) return unknown;
    std::vector<WatchedFd> open;
    while (const dirent* entry = readdir(folder.get())) {
        const int fd = parseInteger<int>(entry->d_name).value_or(-1);
        const Known<FileInfo> file = fd >= 0 && fd != dirfd(folder.get()) ? inspect(fd) : unknown;
        if (file) open.emplace_back(fd, *file);
    }
    return open;
}

/// Copies the chain from `root` up to `holder`, and returns the copy of `fd`. Null if a struct's size is unknown.
int* copyUpTo(ChainCopy& copy, const void* root, const void* holder, const int& fd) {
    for (const VkBaseInStructure& link : Chain(root)) {
        VkBaseOutStructure* added = copy.append(link);
        if (added == nullptr) break;
        if (&link != holder) continue;
        added->pNext = reinterpret_cast<VkBaseOutStructure*>(const_cast<VkBaseInStructure*>(link.pNext));
        const ptrdiff_t offset = reinterpret_cast<const std::byte*>(&fd) - static_cast<const std::byte*>(holder);
        return reinterpret_cast<int*>(reinterpret_cast<std::byte*>(added) + offset);
    }
    return nullptr;
}

/// After a failure the duplicate is the layer's again, unless the driver closed it regardless.
void takeBackDuplicate(Handover& handover) {
    const int duplicate = handover.given.fd();
    if (!handover.wasClosedByDriver) {
        const long order = syscall(SYS_kcmp, getpid(), getpid(), KCMP_FILE, duplicate, handover.programsFd);
        if (order >= 0) handover.wasClosedByDriver = order != 0;
    }
    if (handover.wasClosedByDriver == false) closeOwn(duplicate);
}

void afterFailedImport(Call& call, Handover& handover, bool wasGivenAway) {
    if (const Known<bool> isOpen = handover.given.isStillOpen()) handover.wasClosedByDriver = !*isOpen;
    const bool isDuplicate = handover.given.fd() != handover.programsFd;
    if (isDuplicate) takeBackDuplicate(handover);
    if (wasGivenAway || (!isDuplicate && handover.wasClosedByDriver == true)) return;
    ledger::add(call, {handover.programsFd, handover.given.file()}, ledger::Cause::failedImport);
}

void rememberForDestroy(Call& call, Object importer, const WatchedFd& given) {
    if (given.isStillOpen() != true) return;
    call.device().state.with([&](DeviceState& state) {
        std::vector<WatchedFd>& held = state.importedFds[importer];
        std::erase_if(held, [](const WatchedFd& earlier) { return earlier.isStillOpen() != true; });
        held.push_back(given);
    });
}

}  // namespace

void beforeExport(Call& call) {
    if (call.settings().checkDriver && watch::isAttached()) call.notes().openBeforeExport = listOpenDescriptors();
}

Known<FileInfo> afterExport(Call& call, int fd, bool isOpaque) {
    const Known<FileInfo> file = inspect(fd);
    if (!file || file->kind == FileKind::closed) return unknown;
    ledger::add(call, {fd, *file}, isOpaque ? ledger::Cause::opaqueExport : ledger::Cause::otherExport);
    return file;
}

const void* beforeImport(Call& call, const void* root, const void* holder, const int& fd) {
    const SeenDescriptor& seen = seeDescriptor(call, fd);
    const Known<FileInfo> file = seen.givenAway ? inspect(fd) : seen.file;
    if (!file || file->kind == FileKind::closed) return root;
    // Not afterwards: the driver may close it, and another thread's export get the number, before the call returns.
    ledger::remove(fd);
    CallNotes& notes = call.notes();
    notes.handover = {fd, {fd, *file}};
    if (!call.settings().trackOwnership && !call.settings().checkDriver) return root;

    int* copy = copyUpTo(notes.substitute, root, holder, fd);
    const int duplicate = copy != nullptr ? static_cast<int>(syscall(SYS_fcntl, fd, F_DUPFD_CLOEXEC, 3)) : -1;
    if (duplicate < 0) return root;
    *copy = duplicate;
    notes.handover->given = {duplicate, *file};
    return notes.substitute.head();
}

void afterImport(Call& call, Object importer) {
    CallNotes* notes = call.findNotes();
    if (notes == nullptr || !notes->handover) return;
    Handover& handover = *notes->handover;
    const int fd = handover.programsFd;
    const bool wasGivenAway = seeDescriptor(call, fd).givenAway.has_value();
    if (!call.succeeded()) return afterFailedImport(call, handover, wasGivenAway);

    if (handover.given.fd() != fd && !wasGivenAway) {
        if (call.settings().trackOwnership) {
            reserved::reserve(fd, {call.name(), Stack::capture()}, call.audience());
        } else {
            closeOwn(fd);
        }
    }
    if (call.settings().checkDriver && watch::isAttached()) rememberForDestroy(call, importer, handover.given);
}

void beforeDestroy(Call& call, Object importer) {
    if (!call.settings().checkDriver) return;
    const auto held = call.device().state.with([&](DeviceState& state) { return state.importedFds.extract(importer); });
    if (held) call.notes().importedByDestroyed = std::move(held.mapped());
}

void afterDestroy(Call& call, Object importer) {
    if (call.findNotes() == nullptr) return;
    for (const WatchedFd& imported : call.notes().importedByDestroyed) {
        check(call, Path(), facts::ImporterDestroyed{importer, imported.fd(), imported.isStillOpen() == true});
    }
}

}  // namespace vkfd::transfer
