#include "facts/origin.h"

#include "base/bits.h"
#include "model/sides.h"

namespace vkfd::facts {

Known<std::string_view> OriginFacts::objectClass() const {
    constexpr std::string_view names[] = {"", "memory", "semaphore", "fence"};
    return record() ? Known<std::string_view>(names[static_cast<size_t>(record()->objectClass)]) : unknown;
}

Known<std::string> OriginFacts::exporter() const {
    const Known<Exporter> seen = seeExporter(call_, fd_);
    return seen ? Known<std::string>(sides::inWords(call_, *seen)) : unknown;
}

Known<bool> OriginFacts::sameDeviceGroup() const {
    return record() && call_.findDevice() != nullptr ? Known<bool>(record()->group == call_.device().group) : unknown;
}

Known<uint32_t> OriginFacts::groupSize() const { return record() ? Known<uint32_t>(record()->group.size) : unknown; }

Known<bool> OriginFacts::isOpaque() const {
    constexpr uint32_t opaqueBit = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
    static_assert(opaqueBit == VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT &&
                  opaqueBit == VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT);
    return record() ? Known<bool>(has(record()->exportTypes, opaqueBit)) : unknown;
}

Known<uint32_t> OriginFacts::memoryExportTypes() const {
    const Known<uint8_t> lower = of(ObjectClass::memory, &OriginRecord::exportTypes);
    const OriginAnnex* annex = lower ? seeAnnex(call_, fd_) : nullptr;
    return annex != nullptr ? Known<uint32_t>(*lower | annex->higherExportTypes) : unknown;
}

Known<std::string_view> OriginFacts::dedicatedTo() const {
    constexpr std::string_view names[] = {"nothing", "an image", "a buffer"};
    const Dedication dedication = of(ObjectClass::memory, &OriginRecord::dedication).value_or(Dedication::other);
    return dedication != Dedication::other ? Known<std::string_view>(names[static_cast<size_t>(dedication)]) : unknown;
}

Known<VkSemaphoreType> OriginFacts::semaphoreType() const {
    const Known<bool> isTimeline = of(ObjectClass::semaphore, &OriginRecord::isTimeline);
    return isTimeline ? Known<VkSemaphoreType>(*isTimeline ? VK_SEMAPHORE_TYPE_TIMELINE : VK_SEMAPHORE_TYPE_BINARY)
                      : unknown;
}

Known<std::string> thisSide(const Call& call) {
    const PhysicalDevice* physical = call.findPhysicalDevice();
    return physical != nullptr ? Known<std::string>(sides::inWords(*physical->identity)) : unknown;
}

}  // namespace vkfd::facts
