#pragma once

#include "base/bytes.h"
#include "base/function_ref.h"
#include "os/origin_record.h"

/// What a descriptor carries beside its origin record, in locks that a reader of the record alone passes over.
/// docs/origin-record.md describes the encoding.
namespace vkfd {

struct OriginAnnex {
    static constexpr size_t maxNameSize = 16;
    /// The bytes that `resources` always has room for, with `resourceOverhead` for each.
    static constexpr size_t roomForResources = 188;
    static constexpr size_t resourceOverhead = 2;

    ProcessIdentity process;
    /// The exportable handle types above the record's byte of them.
    uint32_t higherExportTypes = 0;
    /// Names the call site of the export, or is 0.
    uint32_t site = 0;
    /// Each encodes an image or buffer that the memory holds.
    std::vector<Bytes> resources{};

    friend bool operator==(const OriginAnnex&, const OriginAnnex&) = default;
};

/// Every annex lies in here.
inline constexpr LockRange annexBands{uint64_t{1} << 61, (uint64_t{1} << 62) - 1};

/// As few locks as hold it. They are valid beside these locks of a record only.
std::vector<LockRange> encode(const OriginAnnex& content, const RecordLocks& record);

/// Gives the lock that touches some bytes, if there is just one.
using LockFinder = FunctionRef<Known<LockRange>(LockRange)>;

/// Asks for no more locks than the annex has. Nothing about them is trusted.
Known<OriginAnnex> decodeAnnex(LockFinder findLock, const RecordLocks& record);

}  // namespace vkfd
