#include "facts/descriptor.h"

#include "model/seen_descriptor.h"
#include "os/descriptors.h"

namespace vkfd::facts {

Known<std::string_view> DescriptorFacts::kind() const {
    const Known<FileInfo>& file = seeDescriptor(call_, fd_).file;
    return file ? Known<std::string_view>(nameOf(file->kind)) : unknown;
}

Known<uint64_t> DescriptorFacts::size() const { return partOf(seeDescriptor(call_, fd_).file, &FileInfo::size); }

Known<bool> DescriptorFacts::closesOnExec() const { return isCloseOnExec(fd_); }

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

}  // namespace vkfd::facts
