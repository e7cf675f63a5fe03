#include "model/seen_origin.h"

#include "model/seen_descriptor.h"
#include "os/origin_tag.h"

namespace vkfd {
namespace {

struct SeenOrigin {
    std::optional<int> fd;
    Known<OriginRecord> record;
};

bool canCarryRecord(const Known<FileInfo>& file) {
    return file && (file->hasOwnInode() || file->kind == FileKind::device || file->kind == FileKind::anonymous);
}

bool rereadOrigin(Call& call) {
    // Once the driver has had the descriptor, its number may be anything.
    if (call.result()) return false;
    auto& seen = call.note<SeenOrigin>();
    seen.record = readOrigin(seen.fd.value_or(-1));
    return true;
}

}  // namespace

const Known<OriginRecord>& seeOrigin(Call& call, int fd) {
    auto& seen = call.note<SeenOrigin>();
    if (seen.fd == fd) return seen.record;
    seen = {fd, unknown};
    const Known<FileInfo>& file = seeDescriptor(call, fd).file;
    if (!canCarryRecord(file)) return seen.record;
    if (file->hasOwnInode()) seen.record = recallOrigin(*file);
    if (seen.record) {
        call.answeredProvisionally(rereadOrigin);
    } else {
        seen.record = readOrigin(fd);
    }
    return seen.record;
}

Known<OriginRecord> originAsSeen(const Call& call) {
    const auto* seen = call.findNote<SeenOrigin>();
    return seen != nullptr ? seen->record : unknown;
}

}  // namespace vkfd
