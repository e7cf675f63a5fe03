// The text of fdinfo comes from the kernel, but the locks in it come from another process.
#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>

#include "model/descriptions/description.h"
#include "os/origin_annex.h"

using namespace vkfd;

namespace {

void expect(bool holds) {
    if (!holds) std::abort();
}

Known<OriginRecord> decodeFdinfo(std::string_view fdinfo) { return decodeRecord(locksInFdinfo(fdinfo)); }

std::string fdinfoOf(std::span<const LockRange> locks) {
    std::string text = "pos:\t0\nlock:\t1: POSIX  ADVISORY  WRITE 7 00:01:5 0 EOF\n";
    for (const auto& [first, last] : locks) {
        text +=
            "lock:\t2: OFDLCK ADVISORY  READ -1 00:01:5 " + std::to_string(first) + " " + std::to_string(last) + "\n";
    }
    return text;
}

OriginRecord anyRecord(FuzzedDataProvider& data) {
    OriginRecord record;
    record.objectClass = static_cast<ObjectClass>(data.ConsumeIntegralInRange(1, 3));
    record.dedication = static_cast<Dedication>(data.ConsumeIntegralInRange(0, 3));
    record.exporter.deviceUuidDigest = data.ConsumeIntegral<uint32_t>();
    record.exporter.driverUuidDigest = data.ConsumeIntegral<uint32_t>();
    record.exporter.vendorId = data.ConsumeIntegralInRange(0u, 0xffffffu);
    record.exporter.driverVersion = record.deviceMask = data.ConsumeIntegral<uint32_t>();
    record.exporter.deviceId = record.exporter.releaseDigest = data.ConsumeIntegral<uint16_t>();
    record.exportTypes = record.group.digest = data.ConsumeIntegral<uint8_t>();
    record.memoryTypeIndex = record.group.size = data.ConsumeIntegral<uint8_t>();
    record.resourceSignature = data.ConsumeIntegralInRange(0u, OriginRecord::signatureBits);
    if (record.objectClass == ObjectClass::memory) {
        record.allocationSize = data.ConsumeIntegralInRange(uint64_t{0}, OriginRecord::maxAllocationSize);
        record.isDescribed = data.ConsumeBool();
    } else {
        record.semaphoreFlags = data.ConsumeIntegral<uint32_t>();
        record.isTimeline = data.ConsumeBool();
    }
    return record;
}

void fuzzRecord(FuzzedDataProvider data) {
    const OriginRecord record = anyRecord(data), other = anyRecord(data);
    RecordLocks locks = encode(record);
    expect(decodeFdinfo(fdinfoOf(locks)) == record);

    // What the kernel makes of two records on one description.
    RecordLocks merged = encode(other);
    for (size_t band = 0; band < merged.size(); ++band) {
        merged[band] = {std::min(merged[band].first, locks[band].first), std::max(merged[band].last, locks[band].last)};
    }
    expect(decodeFdinfo(fdinfoOf(merged)).has_value() == (record == other));

    LockRange& damaged = locks[data.ConsumeIntegralInRange<size_t>(0, locks.size() - 1)];
    (data.ConsumeBool() ? damaged.first : damaged.last) ^= uint64_t{1} << data.ConsumeIntegralInRange(0, 63);
    expect(!decodeFdinfo(fdinfoOf(locks)));
}

OriginAnnex anyAnnex(FuzzedDataProvider& data) {
    OriginAnnex annex;
    annex.process.id = data.ConsumeIntegralInRange(0u, 0xffffffu);
    annex.process.name.resize(data.ConsumeIntegralInRange<size_t>(0, OriginAnnex::maxNameSize));
    for (char& character : annex.process.name) character = static_cast<char>(data.ConsumeIntegralInRange(0x20, 0xff));
    annex.higherExportTypes = data.ConsumeIntegral<uint32_t>() << 8;
    annex.site = data.ConsumeIntegral<uint32_t>();
    for (size_t room = OriginAnnex::roomForResources; room >= OriginAnnex::resourceOverhead && data.ConsumeBool();) {
        room -= OriginAnnex::resourceOverhead;
        annex.resources.push_back(data.ConsumeBytes<uint8_t>(data.ConsumeIntegralInRange<size_t>(0, room)));
        room -= annex.resources.back().size();
    }
    return annex;
}

Known<OriginAnnex> annexIn(std::span<const LockRange> locks, const RecordLocks& record) {
    const auto find = [&](LockRange within) {
        const auto found =
            std::find_if(locks.begin(), locks.end(), [&](LockRange lock) { return lock.touches(within); });
        return found != locks.end() ? Known<LockRange>(*found) : unknown;
    };
    return decodeAnnex(find, record);
}

void fuzzAnnex(FuzzedDataProvider data) {
    const OriginRecord record = anyRecord(data);
    const RecordLocks recordLocks = encode(record);
    const OriginAnnex annex = anyAnnex(data);
    std::vector<LockRange> locks = encode(annex, recordLocks);
    expect(annexIn(locks, recordLocks) == annex);

    // The kernel would merge two that are next to each other.
    for (size_t index = 1; index < locks.size(); ++index) expect(locks[index - 1].last + 1 < locks[index].first);
    expect(locks.front().first > annexBands.first && locks.back().last < annexBands.last);

    std::vector<LockRange> all = locks;
    all.insert(all.end(), recordLocks.begin(), recordLocks.end());
    expect(decodeRecord(all) == record);

    locks.back().last ^= data.ConsumeIntegral<uint64_t>();
    annexIn(locks, recordLocks);
    locks.pop_back();
    expect(!annexIn(locks, recordLocks));
}

void fuzzResource(std::span<const uint8_t> bytes) {
    const Known<PlacedResource> placed = decodeResource(bytes);
    if (!placed) return;
    const Bytes again = encode(*placed);
    expect(decodeResource(again) == placed);
    expect(!decodeResource(std::span(again).first(again.size() - 1)));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
    decodeFdinfo({reinterpret_cast<const char*>(bytes), size});
    fuzzRecord({bytes, size});
    fuzzAnnex({bytes, size});
    fuzzResource({bytes, size});
    return 0;
}
