// Which memory, buffers and images are shared.
#include "facts/memory.h"
#include "generated/handle_types.h"
#include "hooks/use/common.h"
#include "model/seen_descriptor.h"

namespace vkfd::hooks::use {
namespace {

/// What must be taken from a descriptor before the driver closes it.
struct ImportedFile {
    Known<Inode> inode;
    std::unique_ptr<HeldDmaBuf> dmaBuf;
};

bool hasDescriptorType(VkExternalMemoryHandleTypeFlags types) {
    return anyOf(bits<VkExternalMemoryHandleTypeFlagBits>(types),
                 [](auto type) { return rowOf(type).value_or(HandleType()).isDescriptor; });
}

Known<Inode> ownInodeOf(const Known<FileInfo>& file) {
    return file && file->hasOwnInode() ? Known<Inode>(file->inode) : unknown;
}

/// An opaque descriptor may be a dma-buf too, but its fences are then the driver's own affair.
std::unique_ptr<HeldDmaBuf> holdIfDmaBuf(Call& call, VkExternalMemoryHandleTypeFlagBits type, int fd) {
    const Known<FileInfo>& file = seeDescriptor(call, fd).file;
    if (type != VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT || !file || file->kind != FileKind::dmaBuf)
        return nullptr;
    std::unique_ptr<HeldDmaBuf> held = HeldDmaBuf::hold(fd, *file);
    if (held == nullptr) {
        call.reporter().notice("some dma-bufs are not checked for a pending writer",
                               "that takes a descriptor for each, and the layer keeps to an eighth of the limit");
    }
    return held;
}

Known<bool> hasSynchronization2(const VkDeviceCreateInfo& info) {
    // No intercepted command leads to these structs, so they have no generated types.
    for (const VkBaseInStructure& link : Chain(info.pNext)) {
        if (link.sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SYNCHRONIZATION_2_FEATURES)
            return reinterpret_cast<const VkPhysicalDeviceSynchronization2Features&>(link).synchronization2 != VK_FALSE;
        if (link.sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES)
            return reinterpret_cast<const VkPhysicalDeviceVulkan13Features&>(link).synchronization2 != VK_FALSE;
    }
    return Chain::isEndless(info.pNext) ? unknown : Known<bool>(false);
}

template <class ExternalInfo>
void addResource(Call& call, Object resource, const auto& info) {
    const auto* external = findInChain<ExternalInfo>(info.pNext);
    if (external == nullptr || !hasDescriptorType(external->handleTypes)) return;
    updateUse(call, [&](usage::State& state) { state.resources[resource].traits = usage::Traits::of(info); });
}

void removeResource(Call& call, Object resource) {
    updateUse(call, [&](usage::State& state) { state.resources.erase(resource); });
}

/// A resource whose size is unknown, such as a disjoint image, is taken to reach to the end of the memory.
usage::Range rangeOf(Call& call, Object resource, const usage::Traits& traits, VkDeviceSize offset) {
    const Known<uint64_t> size = resource.type == VK_OBJECT_TYPE_BUFFER
                                     ? traits.bufferSize
                                     : facts::ResourceFacts(call, resource).requiredSize();
    return {offset, size > 0u && *size < UINT64_MAX - offset ? offset + *size : UINT64_MAX};
}

void bindResource(Call& call, Object resource, VkDeviceMemory memory, VkDeviceSize offset) {
    const auto withBoth = [&](const auto& work) {
        updateUse(call, [&](usage::State& state) {
            const auto found = state.resources.find(resource);
            const usage::Memory* shared = state.memories.find(idOf(memory));
            if (found != state.resources.end() && shared != nullptr) work(found->second, *shared->contents);
        });
    };
    Known<usage::Traits> traits;
    withBoth([&](const usage::Resource& bound, usage::Contents&) { traits = bound.traits; });
    if (!traits) return;

    // This may ask the driver, so no lock is held.
    const usage::Range range = rangeOf(call, resource, *traits, offset);
    withBoth([&](usage::Resource& bound, usage::Contents& contents) {
        contents.cover(range).hasWritableBuffer |= resource.type == VK_OBJECT_TYPE_BUFFER && traits->allowsUnseenWrites;
        bound.bindings.push_back({idOf(memory), range});
        if (!bound.mark) bound.mark.emplace(resource.id);
    });
}

}  // namespace

void deviceBegins(Call& call) {
    if (!call.follows(Topic::use)) return;
    const uint32_t familyCount = call.device().physical.queueFamilyCount();
    const auto* info = call.findNote<const VkDeviceCreateInfo*>();
    updateUse(call, [&](usage::State& state) {
        state.queueFamilyCount = familyCount;
        if (info != nullptr) state.hasSynchronization2 = hasSynchronization2(**info);
    });
}

void before(Call& call, const args::vkAllocateMemory& args) {
    const auto* import = findInChain<VkImportMemoryFdInfoKHR>(args.pAllocateInfo->pNext);
    if (import == nullptr || import->handleType == 0) return;
    call.note<ImportedFile>() = {ownInodeOf(seeDescriptor(call, import->fd).file),
                                 holdIfDmaBuf(call, import->handleType, import->fd)};
}

void after(Call& call, const args::vkAllocateMemory& args) {
    auto* imported = call.findNote<ImportedFile>();
    const auto* exportable = findInChain<VkExportMemoryAllocateInfo>(args.pAllocateInfo->pNext);
    const bool isShared = imported != nullptr || (exportable != nullptr && hasDescriptorType(exportable->handleTypes));
    if (!call.succeeded() || !isShared) {
        // Here, where the program does not see what closing does to errno.
        if (imported != nullptr) imported->dmaBuf.reset();
        return;
    }
    updateUse(call, [&](usage::State& state) {
        usage::Contents& contents = state.memories.add(idOf(*args.pMemory), imported != nullptr,
                                                       imported != nullptr ? imported->inode : unknown);
        if (imported == nullptr || imported->dmaBuf == nullptr) return;
        if (contents.dmaBuf == nullptr) contents.sharedWaitsBefore = state.sharedWaitCount;
        contents.dmaBuf = std::move(imported->dmaBuf);
    });
}

void after(Call& call, const args::vkGetMemoryFdKHR& args) {
    if (!call.succeeded()) return;
    const uint64_t id = idOf(args.pGetFdInfo->memory);
    const Known<Inode> inode = ownInodeOf(seeExported(call, *args.pFd));
    bool lacksDmaBuf = false;
    updateUse(call, [&](usage::State& state) {
        const usage::Memory* memory = state.memories.find(id);
        if (memory == nullptr || !inode) return;
        state.memories.identify(*memory, *inode);
        lacksDmaBuf = memory->contents->dmaBuf == nullptr;
    });
    std::unique_ptr<HeldDmaBuf> held =
        lacksDmaBuf ? holdIfDmaBuf(call, args.pGetFdInfo->handleType, *args.pFd) : nullptr;
    if (held == nullptr) return;
    updateUse(call, [&](usage::State& state) {
        if (const usage::Memory* memory = state.memories.find(id)) memory->contents->dmaBuf = std::move(held);
    });
}

void before(Call& call, const args::vkMapMemory& args) {
    updateUse(call, [&](usage::State& state) {
        if (const usage::Memory* memory = state.memories.find(idOf(args.memory))) memory->contents->wasMapped = true;
    });
}

void before(Call& call, const args::vkFreeMemory& args) {
    updateUse(call, [&](usage::State& state) { state.memories.remove(idOf(args.memory)); });
}

void after(Call& call, const args::vkCreateBuffer& args) {
    if (!call.succeeded()) return;
    addResource<VkExternalMemoryBufferCreateInfo>(call, object(VK_OBJECT_TYPE_BUFFER, *args.pBuffer),
                                                  *args.pCreateInfo);
}

void after(Call& call, const args::vkCreateImage& args) {
    if (!call.succeeded()) return;
    addResource<VkExternalMemoryImageCreateInfo>(call, object(VK_OBJECT_TYPE_IMAGE, *args.pImage), *args.pCreateInfo);
}

void before(Call& call, const args::vkDestroyBuffer& args) {
    removeResource(call, object(VK_OBJECT_TYPE_BUFFER, args.buffer));
}

void before(Call& call, const args::vkDestroyImage& args) {
    removeResource(call, object(VK_OBJECT_TYPE_IMAGE, args.image));
}

void after(Call& call, const args::vkBindBufferMemory& args) {
    if (call.succeeded())
        bindResource(call, object(VK_OBJECT_TYPE_BUFFER, args.buffer), args.memory, args.memoryOffset);
}

void after(Call& call, const args::vkBindImageMemory& args) {
    if (call.succeeded()) bindResource(call, object(VK_OBJECT_TYPE_IMAGE, args.image), args.memory, args.memoryOffset);
}

void after(Call& call, const args::vkBindBufferMemory2& args) {
    if (!call.succeeded()) return;
    for (const VkBindBufferMemoryInfo& info : elements(args.pBindInfos, args.bindInfoCount))
        bindResource(call, object(VK_OBJECT_TYPE_BUFFER, info.buffer), info.memory, info.memoryOffset);
}

void after(Call& call, const args::vkBindImageMemory2& args) {
    if (!call.succeeded()) return;
    for (const VkBindImageMemoryInfo& info : elements(args.pBindInfos, args.bindInfoCount))
        bindResource(call, object(VK_OBJECT_TYPE_IMAGE, info.image), info.memory, info.memoryOffset);
}

}  // namespace vkfd::hooks::use
