// Traces shared memory, and what is bound to it.
#include "facts/memory.h"

#include "facts/driver/placement.h"
#include "generated/names.h"
#include "hooks/trace/events.h"
#include "model/descriptions/shared_memory.h"
#include "os/origin_annex.h"

namespace vkfd::hooks::trace {
namespace {

Object memoryObject(const auto& memory) { return object(VK_OBJECT_TYPE_DEVICE_MEMORY, memory); }

Parameters memoryParameters(const Call& call, uint32_t handleType) {
    return {call, "memory", handleType, names::VkExternalMemoryHandleTypeFlagBits};
}

void addAllocation(Parameters& parameters, uint64_t size, uint32_t typeIndex, bool isDedicated) {
    parameters.addNumber("allocationSize", size).addNumber("memoryTypeIndex", typeIndex);
    parameters.add("dedicated", isDedicated ? "yes" : "no");
}

/// The one that the origin record names first.
Known<PlacedResource> firstResourceIn(const Call& call, uint64_t memory) {
    const std::vector<Bytes> described = call.ask([&](DeviceState& state) {
        const auto* all = state.features.find<Descriptions>();
        return all != nullptr ? all->describe(memory, OriginAnnex::roomForResources, 0) : std::vector<Bytes>();
    });
    return described.empty() ? unknown : decodeResource(described.front());
}

/// Before the driver, so that what is found in the call is tied to the payload.
void noteBinding(Call& call, const query::Place& place) {
    withObjects(call, [&](SharedObjects& objects) {
        const PayloadName payload = objects.current(memoryObject(place.memory));
        if (payload) objects.setPermanent(place.resource, payload);
    });
}

void recordBinding(Call& call, const query::Place& place) {
    const PayloadName payload = call.succeeded() ? payloadOf(call, memoryObject(place.memory)) : PayloadName();
    if (!payload) return;
    const Known<PlacedResource> placed = query::asPlaced(call, place);
    Parameters parameters;
    if (placed) parameters.addResource(*placed);
    traceFile::write(eventOf(call, "bind", payload, place.resource), placed ? std::move(parameters).json() : "");
}

using BindingStep = void (*)(Call&, const query::Place&);

void eachPlace(Call& call, const args::vkBindBufferMemory& args, BindingStep step) {
    step(call, {object(VK_OBJECT_TYPE_BUFFER, args.buffer), idOf(args.memory), args.memoryOffset});
}

void eachPlace(Call& call, const args::vkBindImageMemory& args, BindingStep step) {
    step(call, {object(VK_OBJECT_TYPE_IMAGE, args.image), idOf(args.memory), args.memoryOffset});
}

void eachPlace(Call& call, const auto& args, BindingStep step) {
    for (const auto& info : elements(args.pBindInfos, args.bindInfoCount)) step(call, query::placeOf(info));
}

void forgetResource(Call& call, Object resource) {
    withObjects(call, [&](SharedObjects& objects) { objects.remove(resource); });
}

}  // namespace

void after(Call& call, const args::vkGetMemoryFdKHR& args) {
    if (!call.succeeded() || !traceFile::isOpen()) return;
    const VkMemoryGetFdInfoKHR& info = *args.pGetFdInfo;
    Parameters parameters = memoryParameters(call, info.handleType);
    if (const Known<MemoryState> memory = facts::memory(call, info.memory).state())
        addAllocation(parameters, memory->size, memory->typeIndex, memory->resource != 0);
    if (const Known<PlacedResource> placed = firstResourceIn(call, idOf(info.memory))) parameters.addResource(*placed);
    recordExport(call, memoryObject(info.memory), *args.pFd, true, std::move(parameters));
}

void review(Call& call, const args::vkAllocateMemory& args) {
    const VkMemoryAllocateInfo& info = *args.pAllocateInfo;
    const auto* import = findInChain<VkImportMemoryFdInfoKHR>(info.pNext);
    if (import == nullptr || import->handleType == 0 || !traceFile::isOpen()) return;
    Object resource;
    if (const auto* dedicated = findInChain<VkMemoryDedicatedAllocateInfo>(info.pNext)) {
        resource = dedicated->image != VK_NULL_HANDLE ? object(VK_OBJECT_TYPE_IMAGE, dedicated->image)
                                                      : object(VK_OBJECT_TYPE_BUFFER, dedicated->buffer);
    }
    Parameters parameters = memoryParameters(call, import->handleType);
    addAllocation(parameters, info.allocationSize, info.memoryTypeIndex, resource.id != 0);
    const Known<PlacedResource> placed = resource.id != 0 ? query::asGiven(call, {resource}) : unknown;
    if (placed) parameters.addResource(*placed);
    beginImport(call, import->fd, std::move(parameters));
}

void after(Call& call, const args::vkAllocateMemory& args) {
    endImport(call, call.succeeded() ? memoryObject(*args.pMemory) : Object(), false);
}

void before(Call& call, const args::vkFreeMemory& args) { recordDestruction(call, memoryObject(args.memory)); }

void before(Call& call, const args::vkBindBufferMemory& args) { eachPlace(call, args, noteBinding); }
void before(Call& call, const args::vkBindBufferMemory2& args) { eachPlace(call, args, noteBinding); }
void before(Call& call, const args::vkBindImageMemory& args) { eachPlace(call, args, noteBinding); }
void before(Call& call, const args::vkBindImageMemory2& args) { eachPlace(call, args, noteBinding); }

void after(Call& call, const args::vkBindBufferMemory& args) { eachPlace(call, args, recordBinding); }
void after(Call& call, const args::vkBindBufferMemory2& args) { eachPlace(call, args, recordBinding); }
void after(Call& call, const args::vkBindImageMemory& args) { eachPlace(call, args, recordBinding); }
void after(Call& call, const args::vkBindImageMemory2& args) { eachPlace(call, args, recordBinding); }

void before(Call& call, const args::vkDestroyBuffer& args) {
    forgetResource(call, object(VK_OBJECT_TYPE_BUFFER, args.buffer));
}
void before(Call& call, const args::vkDestroyImage& args) {
    forgetResource(call, object(VK_OBJECT_TYPE_IMAGE, args.image));
}

}  // namespace vkfd::hooks::trace
