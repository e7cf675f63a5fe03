#include "hooks/trace/naming.h"

#include "model/seen_descriptor.h"
#include "model/trace/followed.h"
#include "os/origin_tag.h"
#include "os/tracing.h"

namespace vkfd::hooks::trace {
namespace {

PayloadName newName() { return PayloadName::ofMark(tracing::uniqueNumber()); }

PayloadName nameOfInode(const FileInfo& file) { return PayloadName::ofInode(file.inode.device, file.inode.number); }

/// Sync files and syncobjs; and on some drivers every opaque descriptor is a device.
bool canHaveMark(const FileInfo& file) {
    return file.kind == FileKind::syncFile || file.kind == FileKind::anonymous || file.kind == FileKind::device;
}

/// In a sandbox the kind of an anonymous file is unknown.
PayloadName knownName(int fd, const Known<FileInfo>& file, PayloadName offered = {}) {
    if (file && file->hasOwnInode()) return nameOfInode(*file);
    if (file && !canHaveMark(*file)) return {};
    // Where closes are not seen, the number may be another file's by now.
    if (const PayloadName held = followed::find(fd); held.isMark() && tracing::isAttached()) return held;
    return tracing::markOf(fd, offered).value_or(PayloadName());
}

}  // namespace

PayloadName nameIfShared(int fd) {
    const Known<FileInfo> file = inspect(fd);
    if (file && file->hasOwnInode()) {
        const PayloadName name = nameOfInode(*file);
        const bool isShared = file->kind == FileKind::dmaBuf || followed::find(fd) == name ||
                              (file->kind == FileKind::memoryFile && TagReader(fd, *file).record());
        return isShared ? name : PayloadName();
    }
    if (!file || file->kind != FileKind::syncFile) return knownName(fd, file);
    const PayloadName offered = newName();
    const PayloadName name = knownName(fd, file, offered);
    return name ? name : offered;
}

PayloadName nameExported(Call& call, int fd, PayloadName earlier) {
    auto& name = call.note<PayloadName>();
    if (fd == -1) return name = PayloadName::signaled();
    const Known<FileInfo> file = seeExported(call, fd);
    if (file && file->hasOwnInode()) return name = nameOfInode(*file);

    const PayloadName offered = earlier.isMark() ? earlier : newName();
    const Known<PayloadName> mark = tracing::markOf(fd, offered);
    if (!mark) {
        call.reporter().notice("the trace does not follow some semaphores and fences into other processes",
                               "too many are open, or a sandbox keeps the layer from marking them");
    }
    return name = mark.value_or(offered);
}

PayloadName nameImported(Call& call, int fd) {
    auto& name = call.note<PayloadName>();
    if (name) return name;
    if (fd == -1) return name = PayloadName::signaled();
    const SeenDescriptor& seen = seeDescriptor(call, fd);
    name = seen.givenAway ? followed::recall(fd) : knownName(fd, seen.file);
    return name ? name : name = newName();
}

PayloadName nameAsSeen(const Call& call) {
    const auto* name = call.findNote<PayloadName>();
    return name != nullptr ? *name : PayloadName();
}

}  // namespace vkfd::hooks::trace
