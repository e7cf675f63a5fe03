#include "facts/descriptions.h"

#include "base/bits.h"
#include "base/lists.h"
#include "base/strings.h"
#include "facts/driver/placement.h"
#include "generated/formats.h"
#include "generated/names.h"
#include "model/descriptions/creation.h"
#include "model/seen_origin.h"
#include "model/sides.h"

namespace vkfd::facts {
namespace {

DescribedFacts dedicatedExport(Call& call, int fd, Dedication kind) {
    const Known<OriginRecord> record = seeOrigin(call, fd);
    const OriginAnnex* annex =
        record && record->isDescribed && record->dedication == kind ? seeAnnex(call, fd) : nullptr;
    if (annex == nullptr || annex->resources.size() != 1) return {};
    Known<PlacedResource> placed = decodeResource(annex->resources.front());
    const bool isOfKind = placed && placed->resource.isImage == (kind == Dedication::image);
    return isOfKind ? DescribedFacts(std::move(placed)) : DescribedFacts();
}

}  // namespace

DescribedFacts::DescribedFacts(Known<PlacedResource> placed)
    : placed_(placed ? std::make_shared<const PlacedResource>(*std::move(placed)) : nullptr) {}

Known<uint64_t> DescribedFacts::flags() const {
    if (!placed_ || !placed_->resource.flags) return unknown;
    // An external image behaves as if it had this flag, so giving it changes nothing.
    const uint64_t implied = placed_->resource.isImage ? uint64_t{VK_IMAGE_CREATE_ALIAS_BIT} : 0;
    return *placed_->resource.flags & ~implied;
}

Known<std::string> DescribedFacts::viewFormats() const {
    if (!placed_) return unknown;
    const ViewFormats& formats = placed_->resource.viewFormats;
    std::string text;
    for (const VkFormat each : formats.listed) {
        const char* name = names::VkFormat(each);
        text += (text.empty() ? "" : ", ") + (name != nullptr ? name : std::to_string(each));
    }
    if (formats.unlistedCount != 0)
        text +=
            " and " + std::to_string(formats.unlistedCount) + " more (digest " + toHex(formats.unlistedDigest) + ")";
    return text.empty() ? "none" : text;
}

Known<uint64_t> DescribedFacts::modifier() const {
    return placed_ ? partOf(placed_->resource.layout, &ImageLayout::modifier) : unknown;
}

Known<std::vector<PlaneFacts>> DescribedFacts::planes() const {
    if (!placed_) return unknown;
    std::vector<PlaneFacts> all;
    for (const Plane& plane : planesOf(*placed_)) all.emplace_back(plane);
    return all;
}

Known<bool> DescribedFacts::reaches(const PlaneFacts& plane) const {
    return placed_ && plane.plane() ? Known<bool>(bytesOf(*placed_).overlaps(plane.plane()->span())) : unknown;
}

PlaneFacts DescribedFacts::counterpartOf(const PlaneFacts& plane) const {
    if (!placed_ || !plane.plane()) return PlaneFacts(unknown);
    const Plane& wanted = *plane.plane();
    const auto distance = [&](const Plane& each) {
        return std::max(each.start, wanted.start) - std::min(each.start, wanted.start);
    };
    Known<Plane> nearest;
    for (const Plane& each : planesOf(*placed_)) {
        if (each.siblingCount == wanted.siblingCount && each.index == wanted.index) return PlaneFacts(each);
        if (!nearest || distance(each) < distance(*nearest)) nearest = each;
    }
    return PlaneFacts(nearest);
}

DescribedFacts describedImage(Call& call, VkImage handle) {
    return DescribedFacts(query::asPlaced(call, {object(VK_OBJECT_TYPE_IMAGE, handle)}));
}

DescribedFacts describedBuffer(Call& call, VkBuffer handle) {
    return DescribedFacts(query::asPlaced(call, {object(VK_OBJECT_TYPE_BUFFER, handle)}));
}

DescribedFacts exportedImage(Call& call, int fd) { return dedicatedExport(call, fd, Dedication::image); }
DescribedFacts exportedBuffer(Call& call, int fd) { return dedicatedExport(call, fd, Dedication::buffer); }

DescribedFacts plannedDescription(const Call& /*call*/, const VkImageCreateInfo& info) {
    const bool hasModifier = info.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    return hasModifier ? DescribedFacts(PlacedResource{descriptionOf(info)}) : DescribedFacts();
}

Known<bool> areCompatible(const Call& /*call*/, VkFormat a, VkFormat b) {
    if (a == b) return true;
    const FormatInfo* first = findFormat(a);
    const FormatInfo* second = findFormat(b);
    if (first == nullptr || second == nullptr) return unknown;
    return first->compatibilityClass == second->compatibilityClass;
}

Known<bool> isPlaneOf(const Call& call, VkFormat plane, VkFormat whole) {
    const FormatInfo* info = findFormat(whole);
    if (info == nullptr) return plane == whole ? Known<bool>(false) : unknown;
    return anyOf(std::span(info->planes).first(info->planeCount),
                 [&](const FormatPlane& each) { return areCompatible(call, plane, each.format) == true; });
}

Known<std::string> ExporterFacts::inWords() const {
    return exporter_ ? Known<std::string>(sides::inWords(call_, *exporter_)) : unknown;
}

}  // namespace vkfd::facts
