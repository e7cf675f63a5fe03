#pragma once

#include <memory>

#include "model/call.h"
#include "model/descriptions/geometry.h"

namespace vkfd::facts {

class PlaneFacts {
  public:
    explicit PlaneFacts(const Known<Plane>& plane) : plane_(plane) {}

    Known<uint32_t> index() const { return partOf(plane_, &Plane::index); }
    Known<uint32_t> siblingCount() const { return partOf(plane_, &Plane::siblingCount); }
    Known<uint64_t> start() const { return partOf(plane_, &Plane::start); }
    Known<uint64_t> end() const { return plane_ ? Known<uint64_t>(plane_->span().end) : unknown; }
    Known<uint64_t> rowPitch() const { return partOf(plane_, &Plane::rowPitch); }
    Known<uint64_t> layerPitch() const { return partOf(plane_, &Plane::layerPitch); }
    Known<uint64_t> rowCount() const { return partOf(partOf(plane_, &Plane::rows), &Plane::Rows::count); }
    Known<uint64_t> rowSize() const { return partOf(partOf(plane_, &Plane::rows), &Plane::Rows::bytesInEach); }
    Known<bool> sharesBytesWith(const PlaneFacts& other) const { return relate(&Plane::sharesBytesWith, other); }
    Known<bool> liesWithin(const PlaneFacts& other) const { return relate(&Plane::liesWithin, other); }

    const Known<Plane>& plane() const { return plane_; }

  private:
    Known<bool> relate(bool (Plane::*relation)(const Plane&) const, const PlaneFacts& other) const {
        return plane_ && other.plane_ ? Known<bool>((*plane_.*relation)(*other.plane_)) : unknown;
    }

    Known<Plane> plane_;
};

/// Serves both `DescribedImage` and `DescribedBuffer`.
class DescribedFacts {
  public:
    DescribedFacts() = default;
    explicit DescribedFacts(Known<PlacedResource> placed);

    Known<uint64_t> flags() const;
    Known<uint64_t> usage() const { return placed_ ? placed_->resource.usage : unknown; }
    Known<VkSharingMode> sharingMode() const { return of(&ResourceDescription::sharingMode); }
    Known<uint64_t> size() const { return of(&ResourceDescription::bufferSize); }
    Known<VkImageType> imageType() const { return of(&ResourceDescription::imageType); }
    Known<VkFormat> format() const { return of(&ResourceDescription::format); }
    Known<uint32_t> width() const { return of(&ResourceDescription::width); }
    Known<uint32_t> height() const { return of(&ResourceDescription::height); }
    Known<uint32_t> depth() const { return of(&ResourceDescription::depth); }
    Known<uint32_t> mipLevels() const { return of(&ResourceDescription::mipLevels); }
    Known<uint32_t> arrayLayers() const { return of(&ResourceDescription::arrayLayers); }
    Known<uint32_t> samples() const { return of(&ResourceDescription::samples); }
    Known<VkImageTiling> tiling() const { return of(&ResourceDescription::tiling); }
    Known<uint64_t> stencilUsage() const { return of(&ResourceDescription::stencilUsage); }
    Known<std::string> viewFormats() const;
    Known<uint64_t> offset() const { return placed_ ? Known<uint64_t>(placed_->offset) : unknown; }
    Known<uint64_t> modifier() const;
    Known<std::vector<PlaneFacts>> planes() const;
    Known<bool> reaches(const PlaneFacts& plane) const;
    PlaneFacts counterpartOf(const PlaneFacts& plane) const;

  private:
    template <class Part>
    Known<Part> of(Part ResourceDescription::*part) const {
        return placed_ ? Known<Part>(placed_->resource.*part) : unknown;
    }

    /// Shared, as rules copy facts freely.
    std::shared_ptr<const PlacedResource> placed_;
};

DescribedFacts describedImage(Call& call, VkImage handle);
DescribedFacts describedBuffer(Call& call, VkBuffer handle);
DescribedFacts exportedImage(Call& call, int fd);
DescribedFacts exportedBuffer(Call& call, int fd);
DescribedFacts plannedDescription(const Call& call, const VkImageCreateInfo& info);

Known<bool> areCompatible(const Call& call, VkFormat a, VkFormat b);
Known<bool> isPlaneOf(const Call& call, VkFormat plane, VkFormat whole);

class ExporterFacts {
  public:
    ExporterFacts(const Call& call, const Known<Exporter>& exporter) : call_(call), exporter_(exporter) {}

    Known<std::string> inWords() const;

  private:
    const Call& call_;
    const Known<Exporter>& exporter_;
};

}  // namespace vkfd::facts

/// registry/language/internal/descriptions.d.ts describes each.
namespace vkfd::events {

struct ImageInDmaBuf {
    VkImage image;
    facts::DescribedFacts ours;
    uint64_t dmaBufSize;
};

struct ImageOverExport {
    VkImage image;
    facts::DescribedFacts ours;
    std::vector<facts::DescribedFacts> exported;
    facts::DescribedFacts theirs;
    bool isDedicatedExport;
    facts::ExporterFacts exporter;
};

}  // namespace vkfd::events
