#include "facts/memory.h"

#include "base/bits.h"
#include "base/lists.h"

namespace vkfd::facts {
namespace {

/// Any other struct might import something, or dedicate the memory to something.
bool isUnderstoodInAllocation(VkStructureType sType) {
    constexpr VkStructureType understood[] = {
        VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO,
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR,
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT,
        VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
        VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,
        VK_STRUCTURE_TYPE_MEMORY_OPAQUE_CAPTURE_ADDRESS_ALLOCATE_INFO,
        VK_STRUCTURE_TYPE_MEMORY_PRIORITY_ALLOCATE_INFO_EXT,
    };
    return contains(understood, sType);
}

/// With no mask given, memory in a multi-instance heap is on every device, and other memory on the first.
Known<uint32_t> impliedDeviceMask(const Device& device, uint32_t typeIndex) {
    const VkPhysicalDeviceMemoryProperties& properties = device.physical.memory;
    if (typeIndex >= properties.memoryTypeCount) return unknown;
    const VkMemoryHeap& heap = properties.memoryHeaps[properties.memoryTypes[typeIndex].heapIndex];
    return has(heap.flags, VK_MEMORY_HEAP_MULTI_INSTANCE_BIT)
               ? static_cast<uint32_t>((uint64_t{1} << device.group.size) - 1)
               : 1;
}

void noteChained(MemoryState& memory, const VkBaseInStructure& link) {
    const auto noteImport = [&](VkExternalMemoryHandleTypeFlagBits type) {
        if (type != 0) memory.importType = type;
    };
    if (const auto* exported = as<VkExportMemoryAllocateInfo>(link)) memory.exportTypes = exported->handleTypes;
    if (const auto* fd = as<VkImportMemoryFdInfoKHR>(link)) noteImport(fd->handleType);
    if (const auto* host = as<VkImportMemoryHostPointerInfoEXT>(link)) noteImport(host->handleType);
    if (const auto* flags = as<VkMemoryAllocateFlagsInfo>(link);
        flags != nullptr && has(flags->flags, VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT)) {
        memory.deviceMask = flags->deviceMask;
    }
    if (const auto* dedicated = as<VkMemoryDedicatedAllocateInfo>(link)) {
        const bool toImage = dedicated->image != VK_NULL_HANDLE;
        memory.resource = toImage ? idOf(dedicated->image) : idOf(dedicated->buffer);
        if (memory.resource != 0) memory.dedication = toImage ? Dedication::image : Dedication::buffer;
    }
}

}  // namespace

Known<bool> MemoryFacts::isDedicated() const {
    return state_ && state_->dedication ? Known<bool>(state_->dedication != Dedication::nothing) : unknown;
}

Known<uint32_t> MemoryFacts::instanceCount() const {
    const Known<uint32_t> mask = deviceMask();
    return mask ? Known<uint32_t>(std::popcount(*mask)) : unknown;
}

MemoryFacts memory(Call& call, VkDeviceMemory handle) {
    return MemoryFacts(call.ask([&](DeviceState& state) {
        const MemoryState* found = state.memories.find(idOf(handle));
        return found != nullptr ? Known<MemoryState>(*found) : unknown;
    }));
}

AllocationFacts allocation(Call& call, const VkMemoryAllocateInfo& info) {
    if (call.findDevice() == nullptr || Chain::isEndless(info.pNext)) return {call, unknown};
    MemoryState memory;
    memory.size = info.allocationSize;
    memory.typeIndex = info.memoryTypeIndex;
    memory.deviceMask = impliedDeviceMask(call.device(), info.memoryTypeIndex);
    if (allInChain(info.pNext, isUnderstoodInAllocation)) {
        memory.importType = VkExternalMemoryHandleTypeFlagBits();
        memory.dedication = Dedication::nothing;
    }
    for (const VkBaseInStructure& link : Chain(info.pNext)) noteChained(memory, link);
    return {call, memory};
}

SupportFacts AllocationFacts::support(VkExternalMemoryHandleTypeFlagBits type) const {
    if (!isDedicated()) return {};
    if (isDedicated() == false) return commonSupport(call_, type);
    const VkObjectType kind = state()->dedication == Dedication::image ? VK_OBJECT_TYPE_IMAGE : VK_OBJECT_TYPE_BUFFER;
    const SupportFacts own = ResourceFacts(call_, {kind, state()->resource}).support(type);
    if (own.answer) return own;
    // For a resource that was not created with this type, only a type that the driver has no use for at all is judged.
    const SupportFacts common = commonSupport(call_, type);
    return common.importable() == false && common.exportable() == false ? common : SupportFacts();
}

SupportFacts ResourceFacts::support(VkExternalMemoryHandleTypeFlagBits type) const {
    return {call_.ask([&](DeviceState& state) {
        const ResourceState* found = findIn(state);
        return found != nullptr ? found->support.find(type) : unknown;
    })};
}

Known<query::Requirements> ResourceFacts::requirements(VkImageAspectFlagBits plane) const {
    // This also keeps a dead handle from the driver.
    if (read(&ResourceState::isDisjoint) != (plane != 0)) return unknown;
    if (resource_.type == VK_OBJECT_TYPE_BUFFER)
        return query::bufferRequirements(call_.device(), handleOf<VkBuffer>(resource_.id));
    return query::imageRequirements(call_.device(), handleOf<VkImage>(resource_.id), plane);
}

}  // namespace vkfd::facts
