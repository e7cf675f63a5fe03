#include "facts/descriptor.h"

#include <fcntl.h>

#include "os/origin_tag.h"

namespace vkfd {
namespace {

bool canCarryRecord(const Known<FileInfo>& file) {
    return file && (file->hasOwnInode() || file->kind == FileKind::device || file->kind == FileKind::anonymous);
}

}  // namespace

SeenDescriptor& seeDescriptor(Call& call, int fd) {
    std::optional<SeenDescriptor>& seen = call.notes().descriptor;
    if (!seen || seen->fd != fd) {
        seen = SeenDescriptor{.fd = fd, .givenAway = reserved::find(fd)};
        // A reserved number refers to the layer's placeholder, which says nothing about what the program meant.
        if (!seen->givenAway) seen->file = inspect(fd);
    }
    return *seen;
}

const Known<OriginRecord>& seeOrigin(Call& call, int fd) {
    using Source = SeenDescriptor::OriginSource;
    SeenDescriptor& seen = seeDescriptor(call, fd);
    if (seen.originSource != Source::notAsked || !canCarryRecord(seen.file)) return seen.origin;
    seen.origin = seen.file->hasOwnInode() ? recallOrigin(*seen.file) : unknown;
    seen.originSource = seen.origin ? Source::recalled : Source::read;
    if (!seen.origin) seen.origin = readOrigin(fd);
    return seen.origin;
}

namespace facts {

Known<std::string_view> DescriptorFacts::kind() const {
    const Known<FileInfo>& file = seeDescriptor(call_, fd_).file;
    return file ? Known<std::string_view>(nameOf(file->kind)) : unknown;
}

Known<uint64_t> DescriptorFacts::size() const { return partOf(seeDescriptor(call_, fd_).file, &FileInfo::size); }

Known<bool> DescriptorFacts::closesOnExec() const {
    const int flags = fcntl(fd_, F_GETFD);
    return flags >= 0 ? Known<bool>((flags & FD_CLOEXEC) != 0) : unknown;
}

Known<BitPositions> DescriptorFacts::memoryTypes() const {
    SeenDescriptor& seen = seeDescriptor(call_, fd_);
    const Device* device = call_.findDevice();
    const bool mayAsk = seen.file && seen.file->kind == FileKind::dmaBuf && !call_.result() && device != nullptr &&
                        device->api.enables("VK_EXT_external_memory_dma_buf") &&
                        device->next.vkGetMemoryFdPropertiesKHR != nullptr;
    if (!seen.memoryTypeBits && mayAsk) {
        auto properties = blank<VkMemoryFdPropertiesKHR>(VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR);
        const VkResult result = device->next.vkGetMemoryFdPropertiesKHR(
            device->handle, VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT, fd_, &properties);
        if (result == VK_SUCCESS) seen.memoryTypeBits = properties.memoryTypeBits;
    }
    return seen.memoryTypeBits ? Known<BitPositions>(*seen.memoryTypeBits) : unknown;
}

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

Known<bool> driverClosedDescriptor(Call& call) { return partOf(call.notes().handover, &Handover::wasClosedByDriver); }

Known<bool> wasOpenBeforeCall(Call& call, int fd) {
    const auto& before = call.notes().openBeforeExport;
    if (!before) return unknown;
    return anyOf(*before, [&](const WatchedFd& open) { return open.fd() == fd && open.isStillOpen() == true; });
}

}  // namespace facts
}  // namespace vkfd
