#include "model/descriptions/description.h"

#include <limits>

namespace vkfd {
namespace {
namespace described {

/// The first number says which of the others follow.
enum Has : uint64_t { image = 1, flags = 2, usage = 4, layout = 8, plane = 16 };
constexpr uint64_t everything = 31;

class Writer {
  public:
    void number(const auto& value) { appendVariable(bytes, static_cast<uint64_t>(value)); }
    void length(const auto& list, size_t /*max*/) { number(list.size()); }

    Bytes bytes;
};

class Reader {
  public:
    explicit Reader(std::span<const uint8_t> source) : bytes(source) {}

    template <class Number>
    void number(Number& value) {
        if constexpr (std::is_enum_v<Number>) {
            value = static_cast<Number>(bytes.variable(INT32_MAX));
        } else {
            value = static_cast<Number>(bytes.variable(std::numeric_limits<Number>::max()));
        }
    }

    void length(auto& list, size_t max) { list.resize(static_cast<size_t>(bytes.variable(max))); }

    ByteReader bytes;
};

// One list of the numbers serves both directions, so that they cannot disagree.

void transferImage(auto& coder, auto& resource) {
    coder.number(resource.imageType);
    coder.number(resource.format);
    for (auto* count : {&resource.width, &resource.height, &resource.depth, &resource.mipLevels, &resource.arrayLayers,
                        &resource.samples}) {
        coder.number(*count);
    }
    coder.number(resource.tiling);
    coder.number(resource.stencilUsage);
    coder.length(resource.viewFormats.listed, ViewFormats::maxListed);
    for (auto& format : resource.viewFormats.listed) coder.number(format);
    if (resource.viewFormats.listed.size() == ViewFormats::maxListed) {
        coder.number(resource.viewFormats.unlistedCount);
        coder.number(resource.viewFormats.unlistedDigest);
    }
}

void transferLayout(auto& coder, auto& imageLayout) {
    coder.number(imageLayout.modifier);
    coder.length(imageLayout.planes, ImageLayout::maxPlanes);
    for (auto& each : imageLayout.planes) {
        for (auto* distance : {&each.offset, &each.rowPitch, &each.layerPitch}) coder.number(*distance);
    }
}

void transfer(auto& coder, auto& placed) {
    auto& resource = placed.resource;
    coder.number(placed.offset);
    coder.number(placed.size);
    if (placed.plane) coder.number(*placed.plane);
    if (resource.flags) coder.number(*resource.flags);
    if (resource.usage) coder.number(*resource.usage);
    coder.number(resource.sharingMode);
    if (resource.isImage) {
        transferImage(coder, resource);
    } else {
        coder.number(resource.bufferSize);
    }
    if (resource.layout) transferLayout(coder, *resource.layout);
}

}  // namespace described
}  // namespace

Bytes encode(const PlacedResource& placed) {
    using described::Has;
    const ResourceDescription& resource = placed.resource;
    const auto bit = [](const auto& isSet, Has has) { return isSet ? has : uint64_t{0}; };
    described::Writer writer;
    writer.number(bit(resource.isImage, Has::image) | bit(resource.flags, Has::flags) |
                  bit(resource.usage, Has::usage) | bit(resource.layout, Has::layout) | bit(placed.plane, Has::plane));
    described::transfer(writer, placed);
    return std::move(writer.bytes);
}

Known<PlacedResource> decodeResource(std::span<const uint8_t> bytes) {
    using described::Has;
    described::Reader reader(bytes);
    const uint64_t has = reader.bytes.variable(described::everything);
    PlacedResource placed;
    placed.resource.isImage = (has & Has::image) != 0;
    if ((has & Has::flags) != 0) placed.resource.flags = 0;
    if ((has & Has::usage) != 0) placed.resource.usage = 0;
    if ((has & Has::layout) != 0) placed.resource.layout = ImageLayout();
    if ((has & Has::plane) != 0) placed.plane = 0;
    // Whatever follows is a later release's.
    described::transfer(reader, placed);
    return reader.bytes.isBroken() ? unknown : Known<PlacedResource>(std::move(placed));
}

}  // namespace vkfd
