#include "facts/imported_file.h"

#include "base/lists.h"
#include "facts/descriptor.h"
#include "model/dma_buf_memory_types.h"
#include "model/seen_access.h"

namespace vkfd::facts {

Known<bool> ImportedFileFacts::allowsMemoryType(uint32_t index) const {
    // A recalled answer can clear an import. Only a fresh one accuses it, as the buffer may have moved since.
    if (contains(BitPositions(recalledTypeBits().value_or(0)), index)) return true;
    const Known<BitPositions> allowed = descriptor(call_, fd_).memoryTypes();
    const SeenDescriptor& seen = seeDescriptor(call_, fd_);
    if (!allowed || !seen.file || !seen.memoryTypeBits) return unknown;
    call_.update([&](DeviceState& state) {
        state.features.get<DmaBufMemoryTypes>().remember(*seen.file, *seen.memoryTypeBits);
    });
    return contains(*allowed, index);
}

Known<uint32_t> ImportedFileFacts::memoryTypeBits() const {
    const Known<uint32_t> fresh = seeDescriptor(call_, fd_).memoryTypeBits;
    return fresh ? fresh : recalledTypeBits();
}

Known<bool> ImportedFileFacts::isReadOnly() const { return seeReadOnly(call_, fd_); }

Known<uint32_t> ImportedFileFacts::recalledTypeBits() const {
    const Known<FileInfo>& file = seeDescriptor(call_, fd_).file;
    if (!file) return unknown;
    return call_.ask([&](DeviceState& state) { return state.features.get<DmaBufMemoryTypes>().recall(*file); });
}

}  // namespace vkfd::facts
