#include "os/origin_record.h"

#include <algorithm>

#include "base/digest.h"

namespace vkfd {
namespace {

constexpr uint8_t recordVersion = 1;

// Each lock lies in a band of its own, so that no two merge. Its first and its last byte each carry seven bytes.
constexpr uint64_t firstBand = uint64_t{1} << 62;
constexpr uint64_t bandWidth = uint64_t{1} << 59;
constexpr uint64_t lastByteBase = uint64_t{1} << 57;
constexpr size_t bytesPerOffset = 7;

using RecordBytes = std::array<uint8_t, std::tuple_size_v<RecordLocks> * 2 * bytesPerOffset>;

/// A big-endian number in the record.
struct RecordField {
    size_t offset;
    size_t size;

    constexpr uint64_t max() const { return (uint64_t{1} << 8 * size) - 1; }

    uint64_t from(const RecordBytes& bytes) const {
        uint64_t value = 0;
        for (size_t index = 0; index < size; ++index) value = value << 8 | bytes[offset + index];
        return value;
    }

    void into(RecordBytes& bytes, uint64_t value) const {
        for (size_t index = size; index-- > 0; value >>= 8) bytes[offset + index] = static_cast<uint8_t>(value);
    }
};

namespace field {
// Two records on one description merge into the lower start and the higher end. With the checksum leading both ends
// of the first lock, such a mix never passes for either.
constexpr RecordField checksum{0, 3}, checksumAgain{7, 3};
constexpr RecordField version{3, 1}, kinds{4, 1}, exportTypes{5, 1}, memoryType{6, 1}, groupSize{10, 1},
    groupDigest{11, 1};
constexpr RecordField release{12, 2}, deviceUuid{14, 4}, driverUuid{18, 4}, vendor{22, 3}, device{25, 2},
    driverVersion{27, 4};
constexpr RecordField sizeOrFlags{31, 5}, deviceMask{36, 4}, signature{40, 2};
}  // namespace field

uint64_t checksumOf(RecordBytes bytes) {
    field::checksum.into(bytes, 0);
    field::checksumAgain.into(bytes, 0);
    return Digest().addBytes(bytes).value() >> 8;
}

/// Calls `visit` with each field that is a plain number, and the member that it holds.
void eachNumber(auto& record, const auto& visit) {
    visit(field::exportTypes, record.exportTypes);
    visit(field::memoryType, record.memoryTypeIndex);
    visit(field::groupSize, record.group.size);
    visit(field::groupDigest, record.group.digest);
    visit(field::release, record.exporter.releaseDigest);
    visit(field::deviceUuid, record.exporter.deviceUuidDigest);
    visit(field::driverUuid, record.exporter.driverUuidDigest);
    visit(field::vendor, record.exporter.vendorId);
    visit(field::device, record.exporter.deviceId);
    visit(field::driverVersion, record.exporter.driverVersion);
    if (record.objectClass == ObjectClass::memory) {
        visit(field::sizeOrFlags, record.allocationSize);
    } else {
        visit(field::sizeOrFlags, record.semaphoreFlags);
    }
    visit(field::deviceMask, record.deviceMask);
    visit(field::signature, record.resourceSignature);
}

RecordBytes toBytes(const OriginRecord& record) {
    RecordBytes bytes{};
    const bool isMarked = record.objectClass == ObjectClass::memory ? record.isDescribed : record.isTimeline;
    const auto kinds = static_cast<unsigned>(record.objectClass) | static_cast<unsigned>(record.dedication) << 2 |
                       static_cast<unsigned>(isMarked) << 4;
    field::version.into(bytes, recordVersion);
    field::kinds.into(bytes, kinds);
    eachNumber(record, [&](RecordField place, uint64_t value) { place.into(bytes, value); });

    const uint64_t checksum = checksumOf(bytes);
    field::checksum.into(bytes, checksum);
    field::checksumAgain.into(bytes, checksum);
    return bytes;
}

Known<OriginRecord> fromBytes(const RecordBytes& bytes) {
    const uint64_t checksum = checksumOf(bytes);
    const uint64_t kinds = field::kinds.from(bytes);
    if (field::checksum.from(bytes) != checksum || field::checksumAgain.from(bytes) != checksum) return unknown;
    if (field::version.from(bytes) != recordVersion || (kinds & 3) == 0 || kinds >= 32) return unknown;

    OriginRecord record;
    record.objectClass = static_cast<ObjectClass>(kinds & 3);
    record.dedication = static_cast<Dedication>(kinds >> 2 & 3);
    (record.objectClass == ObjectClass::memory ? record.isDescribed : record.isTimeline) = (kinds & 16) != 0;
    eachNumber(record,
               [&]<class Number>(RecordField place, Number& value) { value = static_cast<Number>(place.from(bytes)); });
    return record;
}

constexpr RecordField inFirstByte(size_t band) { return {2 * band * bytesPerOffset, bytesPerOffset}; }
constexpr RecordField inLastByte(size_t band) { return {(2 * band + 1) * bytesPerOffset, bytesPerOffset}; }
constexpr uint64_t bandStart(size_t band) { return firstBand + band * bandWidth; }

}  // namespace

RecordLocks encode(const OriginRecord& record) {
    const RecordBytes bytes = toBytes(record);
    RecordLocks locks;
    for (size_t band = 0; band < locks.size(); ++band) {
        locks[band] = {bandStart(band) + inFirstByte(band).from(bytes),
                       bandStart(band) + lastByteBase + inLastByte(band).from(bytes)};
    }
    return locks;
}

LockRange recordBand(size_t index) { return {bandStart(index), bandStart(index + 1) - 1}; }

Known<OriginRecord> decodeRecord(std::span<const LockRange> allLocks) {
    const auto isOurs = [](LockRange lock) { return lock.last >= firstBand; };
    RecordLocks locks;
    if (std::count_if(allLocks.begin(), allLocks.end(), isOurs) != std::ssize(locks)) return unknown;
    std::copy_if(allLocks.begin(), allLocks.end(), locks.begin(), isOurs);
    std::sort(locks.begin(), locks.end(), [](LockRange a, LockRange b) { return a.first < b.first; });

    RecordBytes bytes{};
    for (size_t band = 0; band < locks.size(); ++band) {
        // An offset below its base wraps around, and fails the same test as one above.
        const uint64_t first = locks[band].first - bandStart(band);
        const uint64_t last = locks[band].last - bandStart(band) - lastByteBase;
        if (std::max(first, last) > inFirstByte(band).max()) return unknown;
        inFirstByte(band).into(bytes, first);
        inLastByte(band).into(bytes, last);
    }
    return fromBytes(bytes);
}

LockRange voidingLock() { return {bandStart(7), bandStart(7)}; }

}  // namespace vkfd
