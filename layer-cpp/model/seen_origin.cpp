#include "model/seen_origin.h"

#include "model/seen_descriptor.h"
#include "os/origin_tag.h"

namespace vkfd {
namespace {

struct SeenOrigin {
    std::optional<int> fd;
    std::optional<TagReader> reader;
    Known<Exporter> recalled = unknown;
};

bool canCarryRecord(const Known<FileInfo>& file) {
    return file && (file->hasOwnInode() || file->kind == FileKind::device || file->kind == FileKind::anonymous);
}

bool confirmOrigin(Call& call) {
    std::optional<TagReader>& reader = call.note<SeenOrigin>().reader;
    // Once the driver has had the descriptor, its number may be anything.
    if (call.result() || !reader || !reader->isProvisional()) return false;
    reader->confirm();
    return true;
}

TagReader* readerOf(Call& call, int fd) {
    auto& seen = call.note<SeenOrigin>();
    if (seen.fd != fd) {
        seen = {fd, std::nullopt};
        const Known<FileInfo>& file = seeDescriptor(call, fd).file;
        if (!canCarryRecord(file)) return nullptr;
        if (seen.reader.emplace(fd, *file).isProvisional()) call.answeredProvisionally(confirmOrigin);
    }
    return seen.reader ? &*seen.reader : nullptr;
}

}  // namespace

const Known<OriginRecord>& seeOrigin(Call& call, int fd) {
    static constexpr Known<OriginRecord> none;
    const TagReader* reader = readerOf(call, fd);
    return reader != nullptr ? reader->record() : none;
}

// An annex is valid beside its own record only, so it can be asked for even when the number may have been reused.
const OriginAnnex* seeAnnex(Call& call, int fd) {
    TagReader* reader = readerOf(call, fd);
    if (reader == nullptr) return nullptr;
    const Known<OriginAnnex>& annex = reader->annex();
    return annex ? &*annex : nullptr;
}

Known<Exporter> seeExporter(Call& call, int fd) {
    const Known<OriginRecord> record = seeOrigin(call, fd);
    if (!record) return unknown;
    const OriginAnnex* annex = seeAnnex(call, fd);
    return annex != nullptr ? Exporter{record->exporter, annex->process, annex->site} : Exporter{record->exporter};
}

Known<OriginRecord> originAsSeen(const Call& call) {
    const auto* seen = call.findNote<SeenOrigin>();
    return seen != nullptr && seen->reader ? seen->reader->record() : unknown;
}

Known<Exporter> exporterAsSeen(Call& call) {
    const auto* seen = call.findNote<SeenOrigin>();
    if (seen == nullptr) return unknown;
    return seen->reader ? seeExporter(call, seen->reader->fd()) : seen->recalled;
}

void recallExporter(Call& call, const Known<Exporter>& exporter) { call.note<SeenOrigin>().recalled = exporter; }

}  // namespace vkfd
