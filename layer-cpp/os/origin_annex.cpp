#include "os/origin_annex.h"

#include "base/digest.h"

namespace vkfd {
namespace {
namespace annex {

constexpr uint8_t version = 1;

// Each lock lies in a band of its own. Its place in the band and its length each carry seven bytes.
constexpr size_t bandCount = 16;
constexpr uint64_t bandWidth = uint64_t{1} << 57;
constexpr size_t bytesPerNumber = 7;
constexpr size_t bytesPerLock = 2 * bytesPerNumber;
static_assert(annexBands.first + bandCount * bandWidth - 1 == annexBands.last);

constexpr LockRange band(size_t index) {
    return {annexBands.first + index * bandWidth, annexBands.first + (index + 1) * bandWidth - 1};
}

// First come the version with the count of locks, the checksum, the process's id and its name.
constexpr size_t checksumSize = 2;
constexpr size_t checksumEnd = 1 + checksumSize;
constexpr size_t processIdSize = 3;

/// Then come parts, each with a tag and a size. A tag is a control character, and so ends the name.
enum class Tag : uint8_t { end = 0, higherExportTypes = 1, site = 2, resource = 3 };
constexpr bool isTag(uint8_t byte) { return byte < 0x20; }
constexpr size_t longestNumberPart = 7;

static_assert(checksumEnd + processIdSize + OriginAnnex::maxNameSize + 2 * longestNumberPart +
                  OriginAnnex::roomForResources <=
              bandCount * bytesPerLock);

/// The record is part of it, so that an annex never passes for that of another export.
uint16_t checksumOf(std::span<const uint8_t> bytes, const RecordLocks& record) {
    return Digest().addNumbers({record[0].first}).addBytes(bytes.subspan(checksumEnd)).folded();
}

void appendPart(Bytes& bytes, Tag tag, const Bytes& content) {
    bytes.push_back(static_cast<uint8_t>(tag));
    appendFixed(bytes, content.size(), 1);
    bytes.insert(bytes.end(), content.begin(), content.end());
}

void appendUnlessZero(Bytes& bytes, Tag tag, uint32_t number) {
    if (number == 0) return;
    Bytes content;
    appendVariable(content, number);
    appendPart(bytes, tag, content);
}

Bytes toBytes(const OriginAnnex& annex, const RecordLocks& record) {
    Bytes bytes;
    bytes.reserve(bandCount * bytesPerLock);
    bytes.resize(checksumEnd);
    appendFixed(bytes, annex.process.id, processIdSize);
    for (const char character : std::string_view(annex.process.name).substr(0, OriginAnnex::maxNameSize)) {
        const auto byte = static_cast<uint8_t>(character);
        bytes.push_back(isTag(byte) ? uint8_t{'?'} : byte);
    }
    appendUnlessZero(bytes, Tag::higherExportTypes, annex.higherExportTypes >> 8);
    appendUnlessZero(bytes, Tag::site, annex.site);
    for (const Bytes& resource : annex.resources) {
        if (bytes.size() + OriginAnnex::resourceOverhead + resource.size() > bandCount * bytesPerLock) break;
        appendPart(bytes, Tag::resource, resource);
    }

    const size_t lockCount = (bytes.size() + bytesPerLock - 1) / bytesPerLock;
    bytes.resize(lockCount * bytesPerLock);
    const uint16_t checksum = checksumOf(bytes, record);
    bytes[0] = static_cast<uint8_t>(version << 4 | (lockCount - 1));
    bytes[1] = static_cast<uint8_t>(checksum >> 8);
    bytes[2] = static_cast<uint8_t>(checksum);
    return bytes;
}

Known<OriginAnnex> fromBytes(std::span<const uint8_t> bytes, const RecordLocks& record) {
    ByteReader reader(bytes.subspan(1));
    if (reader.fixed(checksumSize) != checksumOf(bytes, record)) return unknown;

    OriginAnnex annex;
    annex.process.id = static_cast<uint32_t>(reader.fixed(processIdSize));
    while (!reader.rest().empty() && !isTag(reader.rest().front()))
        annex.process.name += static_cast<char>(reader.fixed(1));
    while (!reader.rest().empty()) {
        const auto tag = static_cast<Tag>(reader.fixed(1));
        if (tag == Tag::end) break;
        const auto content = reader.take(static_cast<size_t>(reader.fixed(1)));
        const auto number = static_cast<uint32_t>(ByteReader(content).variable(UINT32_MAX));
        // Any other tag is a later release's.
        if (tag == Tag::higherExportTypes) annex.higherExportTypes = number << 8;
        if (tag == Tag::site) annex.site = number;
        if (tag == Tag::resource) annex.resources.emplace_back(content.begin(), content.end());
    }
    return reader.isBroken() ? unknown : Known<OriginAnnex>(std::move(annex));
}

bool appendLock(Bytes& bytes, size_t index, const Known<LockRange>& lock) {
    if (!lock) return false;
    // A lock that starts before its band wraps around, and fails the same test as one that starts too late.
    const uint64_t place = lock->first - band(index).first;
    const uint64_t length = lock->last - lock->first;
    appendFixed(bytes, place, bytesPerNumber);
    appendFixed(bytes, length, bytesPerNumber);
    return (place | length) >> 8 * bytesPerNumber == 0;
}

}  // namespace annex
}  // namespace

std::vector<LockRange> encode(const OriginAnnex& content, const RecordLocks& record) {
    const Bytes bytes = annex::toBytes(content, record);
    std::vector<LockRange> locks;
    for (ByteReader reader(bytes); !reader.rest().empty();) {
        const uint64_t first = annex::band(locks.size()).first + reader.fixed(annex::bytesPerNumber);
        locks.push_back({first, first + reader.fixed(annex::bytesPerNumber)});
    }
    return locks;
}

Known<OriginAnnex> decodeAnnex(LockFinder findLock, const RecordLocks& record) {
    Bytes bytes;
    bytes.reserve(annex::bandCount * annex::bytesPerLock);
    const auto read = [&](size_t index) { return annex::appendLock(bytes, index, findLock(annex::band(index))); };
    if (!read(0) || bytes[0] >> 4 != annex::version) return unknown;
    const size_t lastIndex = bytes[0] & 0xfu;
    for (size_t index = 1; index <= lastIndex; ++index) {
        if (!read(index)) return unknown;
    }
    return annex::fromBytes(bytes, record);
}

}  // namespace vkfd
