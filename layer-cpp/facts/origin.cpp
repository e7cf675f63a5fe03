#include "facts/origin.h"

#include "base/bits.h"

namespace vkfd::facts {

Known<std::string_view> OriginFacts::objectClass() const {
    constexpr std::string_view names[] = {"", "memory", "semaphore", "fence"};
    return record() ? Known<std::string_view>(names[static_cast<size_t>(record()->objectClass)]) : unknown;
}

Known<std::string> OriginFacts::exporter() const {
    return record() ? Known<std::string>(describe(record()->exporter)) : unknown;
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

}  // namespace vkfd::facts
