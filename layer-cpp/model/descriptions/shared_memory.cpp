#include "model/descriptions/shared_memory.h"

#include "base/lists.h"
#include "model/descriptions/geometry.h"

namespace vkfd {

void Descriptions::add(Object resource, ResourceDescription description) {
    resources_[resource] = std::make_shared<const ResourceDescription>(std::move(description));
}

void Descriptions::remove(Object object) {
    if (object.type != VK_OBJECT_TYPE_DEVICE_MEMORY) {
        resources_.erase(object);
        return;
    }
    exportable_.erase(object.id);
    imported_.erase(object.id);
}

Descriptions::Shared Descriptions::find(Object resource) const {
    const auto found = resources_.find(resource);
    return found != resources_.end() ? found->second : nullptr;
}

void Descriptions::dedicate(uint64_t memory, PlacedResource placed) {
    exportable_[memory].dedicated = std::move(placed);
}

void Descriptions::bind(uint64_t memory, const Shared& resource, PlacedResource placed) {
    std::vector<Binding>& bindings = exportable_[memory].bindings;
    // Sweeping only when the list is full, and then leaving it half empty, keeps the cost of a binding constant.
    if (bindings.size() == bindings.capacity()) {
        std::erase_if(bindings, [](const Binding& binding) { return binding.resource.expired(); });
        bindings.reserve(2 * bindings.size());
    }
    bindings.push_back({resource, std::move(placed)});
}

std::vector<Bytes> Descriptions::describe(uint64_t memory, size_t room, size_t overhead) const {
    const auto found = exportable_.find(memory);
    if (found == exportable_.end()) return {};
    if (found->second.dedicated) return {encode(*found->second.dedicated)};

    std::vector<const PlacedResource*> live;
    for (const Binding& binding : found->second.bindings) {
        if (!binding.resource.expired()) live.push_back(&binding.placed);
    }
    // Images are what importers get wrong, so they come first.
    std::stable_partition(live.begin(), live.end(), [](const auto* placed) { return placed->resource.isImage; });
    std::vector<Bytes> encoded;
    for (const PlacedResource* placed : live) {
        Bytes bytes = encode(*placed);
        if (bytes.size() + overhead > room) break;
        room -= bytes.size() + overhead;
        encoded.push_back(std::move(bytes));
    }

    // An importer may mean an image that had no room, so nothing is said of that one's bytes.
    const auto leftOut = std::span(live).subspan(encoded.size());
    std::vector<Bytes> described;
    for (size_t index = 0; index < encoded.size(); ++index) {
        const ByteRange bytes = bytesOf(*live[index]);
        const auto aliases = [&](const auto* other) {
            return other->resource.isImage && bytesOf(*other).overlaps(bytes);
        };
        if (!anyOf(leftOut, aliases)) described.push_back(std::move(encoded[index]));
    }
    return described;
}

void Descriptions::import(uint64_t memory, ImportedContents contents) { imported_[memory] = std::move(contents); }

ImportedContents* Descriptions::findImport(uint64_t memory) {
    const auto found = imported_.find(memory);
    return found != imported_.end() ? &found->second : nullptr;
}

Descriptions::Shared findDescription(DeviceState& state, Object resource) {
    const auto* descriptions = state.features.find<Descriptions>();
    auto& table = resource.type == VK_OBJECT_TYPE_IMAGE ? state.images : state.buffers;
    return descriptions != nullptr && table.find(resource.id) != nullptr ? descriptions->find(resource) : nullptr;
}

}  // namespace vkfd
