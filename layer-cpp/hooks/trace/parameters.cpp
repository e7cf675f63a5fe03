#include "hooks/trace/parameters.h"

#include "base/bits.h"
#include "base/strings.h"
#include "generated/names.h"

namespace vkfd::hooks::trace {
namespace {

/// As JSON, which is too slow to make anew for each event.
struct QuotedDevice {
    std::string name;
    std::string driver;
};

/// `DMA_BUF` for VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT, where the prefix ends with `prefixEnd`.
std::string shortName(uint64_t value, Parameters::NameOf nameOf, std::string_view prefixEnd) {
    const char* found = nameOf(static_cast<int64_t>(value));
    if (found == nullptr) return toHex(value);
    std::string_view name = found;
    if (const size_t at = name.find(prefixEnd); at != std::string_view::npos) name.remove_prefix(at + prefixEnd.size());
    return std::string(name.substr(0, name.find("_BIT")));
}

std::string shortNames(uint64_t flags, Parameters::NameOf nameOf, std::string_view prefixEnd) {
    std::string text;
    for (const uint64_t bit : bits<uint64_t>(flags))
        text.append(text.empty() ? "" : " | ") += shortName(bit, nameOf, prefixEnd);
    return text.empty() ? "0" : text;
}

}  // namespace

Parameters::Parameters(const Call& call, const char* objectClass, uint32_t handleType, NameOf nameOfType) {
    constexpr size_t usualBytes = 512;
    json_.reserve(usualBytes);
    add("class", objectClass).add("handleType", shortName(handleType, nameOfType, "_TYPE_"));
    call.update([&](DeviceState& state) {
        auto& [name, driver] = state.features.get<QuotedDevice>();
        if (name.empty()) {
            name = toJson(call.device().physical.identity->deviceName);
            driver = toJson(call.device().physical.identity->driverInfo);
        }
        addJson("device", name);
        if (driver != R"("")") addJson("driver", driver);
    });
}

void Parameters::addJson(std::string_view name, std::string_view value) {
    json_.append(json_.empty() ? "{\"" : ",\"").append(name).append("\":").append(value);
}

Parameters& Parameters::add(std::string_view name, std::string_view ownText) {
    addJson(name, "\"");
    json_.append(ownText) += '"';
    return *this;
}

Parameters& Parameters::addResource(const PlacedResource& placed) {
    const ResourceDescription& resource = placed.resource;
    add("resource", resource.isImage ? "image" : "buffer").addNumber("memoryOffset", placed.offset);
    if (placed.plane) addNumber("plane", *placed.plane);
    if (resource.isImage) {
        addImage(resource);
    } else {
        addNumber("size", resource.bufferSize);
        if (resource.usage) add("usage", shortNames(*resource.usage, names::VkBufferUsageFlagBits, "_USAGE_"));
    }
    return *this;
}

void Parameters::addImage(const ResourceDescription& image) {
    add("format", shortName(image.format, names::VkFormat, "_FORMAT_"));
    add("extent", std::to_string(image.width) + "x" + std::to_string(image.height) + "x" + std::to_string(image.depth));
    addNumber("mipLevels", image.mipLevels)
        .addNumber("arrayLayers", image.arrayLayers)
        .addNumber("samples", image.samples);
    if (image.usage) add("usage", shortNames(*image.usage, names::VkImageUsageFlagBits, "_USAGE_"));
    if (image.flags) add("flags", shortNames(*image.flags, names::VkImageCreateFlagBits, "_CREATE_"));
    add("tiling", shortName(image.tiling, names::VkImageTiling, "_TILING_"));
    if (!image.layout) return;
    add("modifier", image.layout->modifier == linearModifier ? "LINEAR" : toHex(image.layout->modifier, 16));
    for (size_t index = 0; const PlaneLayout& plane : image.layout->planes) {
        const std::string prefix = "plane " + std::to_string(index++) + " ";
        addNumber(prefix + "offset", plane.offset).addNumber(prefix + "rowPitch", plane.rowPitch);
        if (plane.layerPitch != 0) addNumber(prefix + "layerPitch", plane.layerPitch);
    }
}

}  // namespace vkfd::hooks::trace
