// The queue families in barriers on shared objects, for each of the four structs.
#include "harness/all.h"
#include "harness/use.h"

namespace {

struct Kind {
    std::string name;
    bool isImage;
    Sync form;
};

struct Scene {
    UseOptions options;
    bool isConcurrent = false;
    bool isShared = true;
    uint32_t from = external;
    uint32_t to = ownFamily;
};

void recordIn(const Kind& kind, const Scene& scene) {
    UseGpu gpu(scene.options);
    static constexpr uint32_t families[] = {0, 1};
    const auto withSharing = [&](auto info) {
        info.sharingMode = scene.isConcurrent ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE;
        info.queueFamilyIndexCount = 2;
        info.pQueueFamilyIndices = families;
        return info;
    };
    VkDeviceMemory memory = allocate(gpu, {onlyIf(scene.isShared, opaqueMemory)});
    Transition transition{.from = scene.from, .to = scene.to};
    if (kind.isImage) {
        transition.image = imageOn(gpu, memory, withSharing(usableImageInfo()));
    } else {
        transition.buffer = bufferOn(gpu, memory, withSharing(usableBufferInfo()));
    }
    recorded(gpu, [&](VkCommandBuffer commands) { record(commands, transition, kind.form); });
}

/// An id that does not start with VUID is the struct's own.
void add(const Kind& kind, const std::vector<std::string>& ids, const std::string& name, const Scene& wrong,
         const Scene& right) {
    std::string all;
    for (const std::string& id : ids)
        all += (all.empty() ? "" : " ") + (id.starts_with("VUID-") ? id : "VUID-" + kind.name + "-" + id);
    const Registration registration(__FILE__, all, name + ", in a " + kind.name, testDriver | alone,
                                    [=] { recordIn(kind, faulty ? wrong : right); });
}

Scene reversed(Scene scene) {
    std::swap(scene.from, scene.to);
    return scene;
}

/// The same fault in an acquire and in a release.
void addBothWays(const Kind& kind, const std::vector<std::string>& sourceIds, const std::vector<std::string>& targetIds,
                 const std::string& name, const Scene& wrong, const Scene& right) {
    add(kind, sourceIds, "from " + name, wrong, right);
    add(kind, targetIds, "to " + name, reversed(wrong), reversed(right));
}

void addCases(const Kind& kind) {
    using Ids = std::vector<std::string>;
    const auto pick = [&](const Ids& ofBuffer, const Ids& ofImage) { return kind.isImage ? ofImage : ofBuffer; };

    Ids bothOutside = pick({"srcQueueFamilyIndex-04087"}, {"srcQueueFamilyIndex-04070"});
    bothOutside.push_back(kind.form == Sync::barrier ? "VUID-vkCmdPipelineBarrier-srcQueueFamilyIndex-10388"
                                                     : "VUID-vkCmdPipelineBarrier2-srcQueueFamilyIndex-10387");
    add(kind, bothOutside, "from external to foreign", {.to = foreign}, {.to = external});

    addBothWays(kind, pick({"buffer-09095", "buffer-04089"}, {"image-09117", "image-04072"}),
                pick({"buffer-09096", "buffer-04089"}, {"image-09118", "image-04072"}), "no family",
                {.from = kind.isImage ? ignored : 2, .to = external}, {.from = 1, .to = external});

    addBothWays(kind,
                pick({"srcQueueFamilyIndex-09099", "buffer-04089"},
                     {"srcQueueFamilyIndex-09099", "srcQueueFamilyIndex-09121", "image-04072"}),
                pick({"dstQueueFamilyIndex-09100", "buffer-04089"},
                     {"dstQueueFamilyIndex-09100", "dstQueueFamilyIndex-09122", "image-04072"}),
                "the foreign family without its extension", {.options = {.without = "foreign"}, .from = foreign},
                {.from = foreign});

    addBothWays(kind, pick({"None-09097"}, {"None-09097", "None-09119"}),
                pick({"None-09098"}, {"None-09098", "None-09120"}), "the external family in Vulkan 1.0",
                {.options = {VK_API_VERSION_1_0}}, {.options = {VK_API_VERSION_1_1}});

    if (kind.form != Sync::barrier) return;
    const UseOptions older{.hasSynchronization2 = false};
    add(kind, pick({"None-09049", "buffer-04088"}, {"None-09052", "image-04071"}), "a concurrent acquire into a family",
        {.options = older, .isConcurrent = true}, {.options = older, .isConcurrent = true, .to = ignored});
    addBothWays(kind, pick({"None-09050"}, {"None-09053"}), pick({"None-09051"}, {"None-09054"}),
                "a family, when concurrent", {.options = older, .isConcurrent = true, .from = ownFamily, .to = ignored},
                {.isConcurrent = true, .from = ownFamily, .to = ignored});
}

const std::vector<Kind>& allKinds() {
    static const std::vector<Kind> all{{"VkBufferMemoryBarrier", false, Sync::barrier},
                                       {"VkBufferMemoryBarrier2", false, Sync::barrier2},
                                       {"VkImageMemoryBarrier", true, Sync::barrier},
                                       {"VkImageMemoryBarrier2", true, Sync::barrier2}};
    return all;
}

const bool areAdded = [] {
    for (const Kind& kind : allKinds()) addCases(kind);
    return true;
}();

void copyFromAspect(const UseOptions& options) {
    UseGpu gpu(options);
    VkImage image = privateImage(gpu);
    VkBuffer target = privateBuffer(gpu);
    const VkImageAspectFlags aspect = faulty ? VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT : VK_IMAGE_ASPECT_COLOR_BIT;
    recorded(gpu, [&](VkCommandBuffer commands) { recordRead(commands, image, target, aspect); });
}

}  // namespace

SILENT("a concurrent resource is acquired into a family, with synchronization2", testDriver) {
    for (const Kind& kind : allKinds()) recordIn(kind, {.isConcurrent = true});
}

SILENT("the families in a barrier on an unshared object are another layer's affair", testDriver) {
    for (const Kind& kind : allKinds()) recordIn(kind, {.isShared = false, .to = ignored});
}

RULE("VUID-VkImageSubresourceLayers-aspectMask-02247", "a copy from a memory plane", testDriver) {
    quirks("dma-buf linear-modifier");
    copyFromAspect({});
}

RULE("VUID-VkImageSubresourceLayers-aspectMask-parameter", "a memory plane, with no extension for it", testDriver) {
    copyFromAspect({.without = "modifier"});
}
