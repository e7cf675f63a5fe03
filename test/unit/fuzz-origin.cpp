// The text of fdinfo comes from the kernel, but the locks in it come from another process.
#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>

#include "os/origin_record.h"

using namespace vkfd;

namespace {

void expect(bool holds) {
    if (!holds) std::abort();
}

std::string fdinfoOf(const RecordLocks& locks) {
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
    record.isTimeline = data.ConsumeBool();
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
    } else {
        record.semaphoreFlags = data.ConsumeIntegral<uint32_t>();
    }
    return record;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
    decodeFdinfo({reinterpret_cast<const char*>(bytes), size});

    FuzzedDataProvider data(bytes, size);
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
    return 0;
}
