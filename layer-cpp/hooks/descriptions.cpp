// Keeps what shared memory holds, and puts each imported image next to the exporter's.
#include "facts/descriptions.h"

#include "facts/driver/placement.h"
#include "facts/memory.h"
#include "hooks/common.h"
#include "model/descriptions/creation.h"
#include "model/descriptions/shared_memory.h"
#include "model/seen_descriptor.h"
#include "model/seen_origin.h"

namespace vkfd::hooks::descriptions {
namespace {

using query::Place;

constexpr VkExternalMemoryHandleTypeFlags descriptorTypes =
    VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT | VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;

void change(Call& call, const auto& how) {
    call.update([&](DeviceState& state) { how(state.features.get<Descriptions>()); });
}

template <class ExternalInfo>
void remember(Call& call, Object resource, const auto& info) {
    const auto* external = findInChain<ExternalInfo>(info.pNext);
    if (external == nullptr || !overlaps(external->handleTypes, descriptorTypes)) return;
    // The layer may not ask about such an image before it is bound.
    if (has(external->handleTypes, VK_EXTERNAL_MEMORY_HANDLE_TYPE_ANDROID_HARDWARE_BUFFER_BIT_ANDROID)) return;
    change(call, [&](Descriptions& all) { all.add(resource, descriptionOf(info)); });
}

void forget(Call& call, Object object) {
    call.update([&](DeviceState& state) {
        if (auto* all = state.features.find<Descriptions>()) all->remove(object);
    });
}

Known<Place> dedicatedPlace(const VkMemoryAllocateInfo& info) {
    const auto* dedicated = findInChain<VkMemoryDedicatedAllocateInfo>(info.pNext);
    if (dedicated == nullptr) return unknown;
    return Place{dedicated->image != VK_NULL_HANDLE ? object(VK_OBJECT_TYPE_IMAGE, dedicated->image)
                                                    : object(VK_OBJECT_TYPE_BUFFER, dedicated->buffer)};
}

// The exporter's side.

void noteExportable(Call& call, const Place& place) {
    const Known<MemoryState> memory = facts::memory(call, handleOf<VkDeviceMemory>(place.memory)).state();
    // An imported payload is its first exporter's to describe.
    if (!memory || memory->importType != 0 || !overlaps(memory->exportTypes, descriptorTypes)) return;
    Known<PlacedResource> placed = query::asPlaced(call, place);
    if (!placed) return;
    change(call, [&](Descriptions& all) {
        if (memory->resource == place.resource.id) {
            all.dedicate(place.memory, *std::move(placed));
        } else {
            all.bind(place.memory, all.find(place.resource), *std::move(placed));
        }
    });
}

// The importer's side.

ImportedContents contentsOf(Call& call, const VkImportMemoryFdInfoKHR& import) {
    ImportedContents contents;
    const Known<FileInfo>& file = seeDescriptor(call, import.fd).file;
    if (import.handleType == VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT && file && file->kind == FileKind::dmaBuf)
        contents.dmaBufSize = file->size;

    const Known<OriginRecord> record = seeOrigin(call, import.fd);
    const OriginAnnex* annex = record && record->isDescribed ? seeAnnex(call, import.fd) : nullptr;
    if (annex == nullptr) return contents;
    contents.exporter = seeExporter(call, import.fd);
    contents.isDedicated = record->dedication == Dedication::image;
    for (const Bytes& bytes : annex->resources) {
        Known<PlacedResource> placed = decodeResource(bytes);
        if (placed && placed->resource.isImage) contents.images.push_back(*std::move(placed));
    }
    return contents;
}

Known<ImportedContents> findContents(Call& call, uint64_t memory) {
    return call.ask([&](DeviceState& state) {
        auto* all = state.features.find<Descriptions>();
        const bool isTracked = all != nullptr && state.memories.find(memory) != nullptr;
        const ImportedContents* contents = isTracked ? all->findImport(memory) : nullptr;
        return contents != nullptr ? Known<ImportedContents>(*contents) : unknown;
    });
}

void checkFit(Call& call, const Path& at, Object image, const PlacedResource& ours, const ImportedContents& contents) {
    if (!contents.dmaBufSize) return;
    const auto handle = handleOf<VkImage>(image.id);
    checkEvent(call, events::ImageInDmaBuf{handle, facts::DescribedFacts(ours), *contents.dmaBufSize}, at);
}

void compare(Call& call, const Path& at, Object image, const PlacedResource& ours, const ImportedContents& contents) {
    const ByteRange bytes = bytesOf(ours);
    std::vector<facts::DescribedFacts> exported;
    for (const PlacedResource& theirs : contents.images) {
        if (!contents.isDedicated && !bytesOf(theirs).overlaps(bytes)) continue;
        const bool startsHere = bytesOf(theirs).begin == bytes.begin;
        exported.emplace(startsHere ? exported.begin() : exported.end(), theirs);
    }
    if (exported.empty()) return;
    recallExporter(call, contents.exporter);
    checkEvent(call,
               events::ImageOverExport{handleOf<VkImage>(image.id),
                                       facts::DescribedFacts(ours),
                                       exported,
                                       exported.front(),
                                       contents.isDedicated,
                                       {call, contents.exporter}},
               at);
}

/// A view of one plane leaves the others to be compared.
void settle(ImportedContents& contents, const PlacedResource& ours) {
    std::erase_if(contents.images, [&](const PlacedResource& theirs) {
        return bytesOf(theirs).overlaps(bytesOf(ours)) && theirs.plane == ours.plane &&
               formatPlaneCount(theirs.resource.format) == formatPlaneCount(ours.resource.format);
    });
}

/// A driver may refuse an import for a dedicated image whose layout is wrong, so that is not left until it is bound.
void reviewDedicated(Call& call, const Place& place, ImportedContents& contents) {
    const Known<PlacedResource> ours = query::asGiven(call, place);
    if (!ours || !ours->resource.layout) return;
    const Path root;
    const Path info = root.pointer("pAllocateInfo");
    const Path dedicated = info.chained("VkMemoryDedicatedAllocateInfo");
    checkFit(call, dedicated.member("image"), place.resource, *ours, contents);
    compare(call, dedicated.member("image"), place.resource, *ours, contents);
    contents = {};
}

void reviewBinding(Call& call, const Path& at, const Place& place) {
    const Known<PlacedResource> ours = query::asGiven(call, place);
    const Known<ImportedContents> contents = ours && ours->resource.layout ? findContents(call, place.memory) : unknown;
    if (contents) checkFit(call, at.member("image"), place.resource, *ours, *contents);
}

/// Only now is the layout final: a driver may take it from the memory.
void noteBinding(Call& call, const Path& at, const Place& place) {
    noteExportable(call, place);
    const Known<ImportedContents> contents = findContents(call, place.memory);
    const Known<PlacedResource> ours = contents && !contents->images.empty() ? query::asPlaced(call, place) : unknown;
    if (!ours) return;
    compare(call, at.member("image"), place.resource, *ours, *contents);
    change(call, [&](Descriptions& all) {
        if (ImportedContents* kept = all.findImport(place.memory)) settle(*kept, *ours);
    });
}

Place placeOf(const args::vkBindImageMemory& args) {
    return {object(VK_OBJECT_TYPE_IMAGE, args.image), idOf(args.memory), args.memoryOffset};
}

void eachBinding(Call& call, const args::vkBindImageMemory2& args, void (*visit)(Call&, const Path&, const Place&)) {
    const Path root;
    const Path list = root.member("pBindInfos");
    for (size_t index = 0; const VkBindImageMemoryInfo& info : elements(args.pBindInfos, args.bindInfoCount))
        visit(call, list.index(index++), query::placeOf(info));
}

}  // namespace

void after(Call& call, const args::vkCreateBuffer& args) {
    if (!call.succeeded()) return;
    remember<VkExternalMemoryBufferCreateInfo>(call, object(VK_OBJECT_TYPE_BUFFER, *args.pBuffer), *args.pCreateInfo);
}

void after(Call& call, const args::vkCreateImage& args) {
    if (!call.succeeded()) return;
    remember<VkExternalMemoryImageCreateInfo>(call, object(VK_OBJECT_TYPE_IMAGE, *args.pImage), *args.pCreateInfo);
}

void before(Call& call, const args::vkDestroyBuffer& args) { forget(call, object(VK_OBJECT_TYPE_BUFFER, args.buffer)); }
void before(Call& call, const args::vkDestroyImage& args) { forget(call, object(VK_OBJECT_TYPE_IMAGE, args.image)); }

void before(Call& call, const args::vkFreeMemory& args) {
    forget(call, object(VK_OBJECT_TYPE_DEVICE_MEMORY, args.memory));
}

void review(Call& call, const args::vkAllocateMemory& args) {
    const auto* import = findInChain<VkImportMemoryFdInfoKHR>(args.pAllocateInfo->pNext);
    if (import == nullptr || !overlaps(import->handleType, descriptorTypes)) return;
    ImportedContents contents = contentsOf(call, *import);
    if (const Known<Place> place = dedicatedPlace(*args.pAllocateInfo)) {
        // Such an image must be the exporter's in every way, which the checks have seen to.
        if (import->handleType == VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT && call.faultCount() > 0) return;
        reviewDedicated(call, *place, contents);
    }
    if (contents.dmaBufSize || !contents.images.empty()) call.note<ImportedContents>() = std::move(contents);
}

void after(Call& call, const args::vkAllocateMemory& args) {
    if (!call.succeeded()) return;
    const uint64_t memory = idOf(*args.pMemory);
    if (auto* contents = call.findNote<ImportedContents>()) {
        change(call, [&](Descriptions& all) { all.import(memory, std::move(*contents)); });
    } else if (const Known<Place> place = dedicatedPlace(*args.pAllocateInfo)) {
        noteExportable(call, {place->resource, memory});
    }
}

void after(Call& call, const args::vkBindBufferMemory& args) {
    if (call.succeeded())
        noteExportable(call, {object(VK_OBJECT_TYPE_BUFFER, args.buffer), idOf(args.memory), args.memoryOffset});
}

void after(Call& call, const args::vkBindBufferMemory2& args) {
    if (!call.succeeded()) return;
    for (const auto& info : elements(args.pBindInfos, args.bindInfoCount)) noteExportable(call, query::placeOf(info));
}

void review(Call& call, const args::vkBindImageMemory& args) { reviewBinding(call, Path(), placeOf(args)); }
void review(Call& call, const args::vkBindImageMemory2& args) { eachBinding(call, args, reviewBinding); }

void after(Call& call, const args::vkBindImageMemory& args) {
    if (call.succeeded()) noteBinding(call, Path(), placeOf(args));
}

void after(Call& call, const args::vkBindImageMemory2& args) {
    if (call.succeeded()) eachBinding(call, args, noteBinding);
}

}  // namespace vkfd::hooks::descriptions
