#include "facts/memory.h"

#include "base/bits.h"
#include "base/lists.h"
#include "facts/driver/chains.h"

namespace vkfd::facts {
namespace {

/// False for a struct that might import something, or dedicate the memory to something, in a way that is not followed.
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
    return contains(understood, sType) ||
           !(query::mayConcern(sType, "Import") || query::mayConcern(sType, "Dedicated"));
}

void noteMemoryType(MemoryState& memory, const Device& device) {
    const VkPhysicalDeviceMemoryProperties& properties = device.physical.memory;
    if (memory.typeIndex >= properties.memoryTypeCount) return;
    const VkMemoryType& type = properties.memoryTypes[memory.typeIndex];
    memory.isHostVisible = has(type.propertyFlags, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT);
    // With no mask given, memory in a multi-instance heap is on every device, and other memory on the first.
    const bool isOnEach = has(properties.memoryHeaps[type.heapIndex].flags, VK_MEMORY_HEAP_MULTI_INSTANCE_BIT);
    memory.deviceMask = isOnEach ? static_cast<uint32_t>((uint64_t{1} << device.group.size) - 1) : 1;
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

Known<MemoryState> stateAfter(const Device* device, const VkMemoryAllocateInfo& info) {
    if (device == nullptr || Chain::isEndless(info.pNext)) return unknown;
    MemoryState memory;
    memory.size = info.allocationSize;
    memory.typeIndex = info.memoryTypeIndex;
    noteMemoryType(memory, *device);
    if (allInChain(info.pNext, isUnderstoodInAllocation)) {
        memory.importType = VkExternalMemoryHandleTypeFlagBits();
        memory.dedication = Dedication::nothing;
    }
    for (const VkBaseInStructure& link : Chain(info.pNext)) noteChained(memory, link);
    return memory;
}

/// Many rules ask about one allocation; its chain is read once.
struct PlannedMemory {
    const VkMemoryAllocateInfo* info = nullptr;
    Known<MemoryState> state;
};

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
    auto& planned = call.note<PlannedMemory>();
    if (std::exchange(planned.info, &info) != &info) planned.state = stateAfter(call.findDevice(), info);
    return {call, planned.state};
}

SupportFacts AllocationFacts::support(VkExternalMemoryHandleTypeFlagBits type) const {
    if (isDedicated() == false) return surmisedSupport(call_, type);
    if (isDedicated() == true) {
        const VkObjectType kind =
            state()->dedication == Dedication::image ? VK_OBJECT_TYPE_IMAGE : VK_OBJECT_TYPE_BUFFER;
        const SupportFacts own = ResourceFacts(call_, {kind, state()->resource}).support(type);
        if (own.answer) return own;
    }
    // The resource may be anything, so only what holds for every resource can be said.
    const SupportFacts any = surmisedSupport(call_, type);
    return any.isSurmised() ? SupportFacts() : any;
}

}  // namespace vkfd::facts
