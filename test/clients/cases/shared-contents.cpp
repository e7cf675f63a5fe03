// Reads and acquires of shared contents, in the order of submission.
#include "harness/all.h"
#include "harness/use.h"

namespace {

constexpr const char* noAcquire = "VKFD-read-without-acquire";
constexpr const char* discards = "VKFD-acquire-discards-contents";

constexpr VkImageLayout undefined = VK_IMAGE_LAYOUT_UNDEFINED;
constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
constexpr VkImageLayout sampled = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;

/// An imported image, and somewhere to copy it to.
struct Importer {
    explicit Importer(const VkImageCreateInfo& info = usableImageInfo()) : image(imageOn(gpu, memory, info)) {}

    void acquire(VkCommandBuffer commands) const { record(commands, acquireOf(image)); }
    void acquireUnlessFaulty(VkCommandBuffer commands) const {
        if (!faulty) acquire(commands);
    }
    void read(VkCommandBuffer commands) const { recordRead(commands, image, target); }
    void readAndRelease(VkCommandBuffer commands) const {
        read(commands);
        record(commands, releaseOf(image));
    }

    UseGpu gpu;
    VkDeviceMemory memory = importNewMemory(gpu);
    VkImage image;
    VkBuffer target = privateBuffer(gpu);
};

VkEvent createEvent(Gpu& gpu) {
    const VkEventCreateInfo info{S_TYPE(EVENT_CREATE_INFO)};
    VkEvent event = VK_NULL_HANDLE;
    OK(vkCreateEvent(gpu.device, &info, nullptr, &event));
    return gpu.own(event, vkDestroyEvent);
}

void clear(VkCommandBuffer commands, VkImage image) {
    const VkClearColorValue black{};
    const VkImageSubresourceRange all{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    vkCmdClearColorImage(commands, image, general, &black, 1, &all);
}

void prepareToSample(Sync form) {
    Importer importer;
    Transition transition = acquireOf(importer.image, sampled);
    if (faulty) transition.from = transition.to = ignored;
    VkEvent event = createEvent(importer.gpu);
    run(importer.gpu, [&](VkCommandBuffer commands) {
        // The first form of an event cannot transfer.
        if (form == Sync::event && !faulty) {
            importer.acquire(commands);
            transition.from = transition.to = ignored;
        }
        record(commands, transition, form, event);
    });
}

/// Two of each, for a transfer to go from the first to the second.
struct Ends {
    VkImage images[2];
    VkBuffer buffers[2];
};

using Transfer = void (*)(VkCommandBuffer, const Ends&);

constexpr VkImageSubresourceLayers color{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
constexpr VkExtent3D texel{1, 1, 1};
constexpr VkBufferImageCopy2 mixedCopy{S_TYPE(BUFFER_IMAGE_COPY_2), nullptr, 0, 0, 0, color, {}, texel};

const std::pair<const char*, Transfer> transfers[] = {
    {"vkCmdCopyBuffer",
     [](VkCommandBuffer commands, const Ends& ends) { recordRead(commands, ends.buffers[0], ends.buffers[1]); }},
    {"vkCmdCopyImageToBuffer",
     [](VkCommandBuffer commands, const Ends& ends) { recordRead(commands, ends.images[0], ends.buffers[1]); }},
    {"vkCmdCopyBufferToImage",
     [](VkCommandBuffer commands, const Ends& ends) {
         const VkBufferImageCopy region{0, 0, 0, color, {}, texel};
         vkCmdCopyBufferToImage(commands, ends.buffers[0], ends.images[1], general, 1, &region);
     }},
    {"vkCmdCopyImage",
     [](VkCommandBuffer commands, const Ends& ends) {
         const VkImageCopy region{color, {}, color, {}, texel};
         vkCmdCopyImage(commands, ends.images[0], general, ends.images[1], general, 1, &region);
     }},
    {"vkCmdBlitImage",
     [](VkCommandBuffer commands, const Ends& ends) {
         const VkImageBlit region{color, {{}, {1, 1, 1}}, color, {{}, {1, 1, 1}}};
         vkCmdBlitImage(commands, ends.images[0], general, ends.images[1], general, 1, &region, VK_FILTER_NEAREST);
     }},
    {"vkCmdCopyBuffer2",
     [](VkCommandBuffer commands, const Ends& ends) {
         const VkBufferCopy2 region{S_TYPE(BUFFER_COPY_2), nullptr, 0, 0, 4};
         const VkCopyBufferInfo2 info{
             S_TYPE(COPY_BUFFER_INFO_2), nullptr, ends.buffers[0], ends.buffers[1], 1, &region};
         vkCmdCopyBuffer2(commands, &info);
     }},
    {"vkCmdCopyImageToBuffer2",
     [](VkCommandBuffer commands, const Ends& ends) {
         const VkCopyImageToBufferInfo2 info{
             S_TYPE(COPY_IMAGE_TO_BUFFER_INFO_2), nullptr, ends.images[0], general, ends.buffers[1], 1, &mixedCopy};
         vkCmdCopyImageToBuffer2(commands, &info);
     }},
    {"vkCmdCopyBufferToImage2",
     [](VkCommandBuffer commands, const Ends& ends) {
         const VkCopyBufferToImageInfo2 info{
             S_TYPE(COPY_BUFFER_TO_IMAGE_INFO_2), nullptr, ends.buffers[0], ends.images[1], general, 1, &mixedCopy};
         vkCmdCopyBufferToImage2(commands, &info);
     }},
};

/// Only the source needs an acquire.
void transferBetweenImports(Transfer transfer) {
    UseGpu gpu;
    const Ends ends{{imageOn(gpu, importNewMemory(gpu)), imageOn(gpu, importNewMemory(gpu))},
                    {bufferOn(gpu, importNewMemory(gpu)), bufferOn(gpu, importNewMemory(gpu))}};
    run(gpu, [&](VkCommandBuffer commands) {
        if (!faulty) record(commands, acquireOf(ends.images[0])), record(commands, acquireOf(ends.buffers[0]));
        record(commands, {.image = ends.images[1], .oldLayout = undefined});
        transfer(commands, ends);
    });
}

const bool areAdded = [] {
    for (const auto& [command, transfer] : transfers) {
        const Registration registration(__FILE__, noAcquire, command, lavapipe | alone,
                                        [transfer = transfer] { transferBetweenImports(transfer); });
    }
    return true;
}();

}  // namespace

RULE(noAcquire, "a barrier prepares to sample", lavapipe | swiftShader) { prepareToSample(Sync::barrier); }
RULE(noAcquire, "a barrier of the second form prepares to sample", lavapipe) { prepareToSample(Sync::barrier2); }
RULE(noAcquire, "an event prepares to sample", lavapipe) { prepareToSample(Sync::event); }
RULE(noAcquire, "an event of the second form prepares to sample", lavapipe) { prepareToSample(Sync::event2); }

RULE(noAcquire, "a dma-buf of vertices", guest | radv | nvk) {
    UseGpu gpu;
    VkBuffer buffer = bufferOn(gpu, importNewMemory(gpu, dmaBuf), usableBufferInfo(), 0, dmaBuf);
    run(gpu, [&](VkCommandBuffer commands) {
        record(commands, {.buffer = buffer,
                          .from = faulty ? ignored : external,
                          .to = faulty ? ignored : ownFamily,
                          .later = VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT});
    });
}

RULE(noAcquire, "it is discarded into the general layout, and read twice", lavapipe) {
    Importer importer;
    run(importer.gpu, [&](VkCommandBuffer commands) {
        record(commands, {.image = importer.image, .oldLayout = undefined});
        if (!faulty) clear(commands, importer.image);
        importer.read(commands);
        importer.read(commands);
    });
}

RULE(noAcquire, "the acquire is recorded first and submitted last", lavapipe) {
    Importer importer;
    VkCommandBuffer acquire = recorded(importer.gpu, [&](VkCommandBuffer commands) { importer.acquire(commands); });
    VkCommandBuffer read = recorded(importer.gpu, [&](VkCommandBuffer commands) { importer.read(commands); });
    run(importer.gpu, faulty ? read : acquire);
    run(importer.gpu, faulty ? acquire : read);
}

RULE(noAcquire, "commands that release are submitted again", lavapipe) {
    Importer importer;
    run(importer.gpu, [&](VkCommandBuffer commands) { importer.acquire(commands); });
    VkCommandBuffer frame = recorded(importer.gpu, [&](VkCommandBuffer commands) {
        importer.read(commands);
        record(commands, releaseOf(importer.image));
        importer.acquireUnlessFaulty(commands);
    });
    run(importer.gpu, frame);
    EXPECT(importer.gpu.messages == 0);
    const VkCommandBufferSubmitInfo again{S_TYPE(COMMAND_BUFFER_SUBMIT_INFO), nullptr, frame};
    const VkSubmitInfo2 batch{
        .sType = S_TYPE(SUBMIT_INFO_2), .commandBufferInfoCount = 1, .pCommandBufferInfos = &again};
    OK(vkQueueSubmit2(importer.gpu.queue, 1, &batch, VK_NULL_HANDLE));
}

RULE(noAcquire, "secondary command buffers run in the wrong order", lavapipe) {
    Importer importer;
    constexpr auto secondary = VK_COMMAND_BUFFER_LEVEL_SECONDARY;
    VkCommandBuffer parts[] = {
        recorded(
            importer.gpu, [&](VkCommandBuffer commands) { importer.acquire(commands); }, secondary),
        recorded(
            importer.gpu, [&](VkCommandBuffer commands) { importer.read(commands); }, secondary)};
    if (faulty) std::swap(parts[0], parts[1]);
    run(importer.gpu, [&](VkCommandBuffer commands) { vkCmdExecuteCommands(commands, 2, parts); });
}

RULE(noAcquire, "the acquire is lost to resets and frees", lavapipe | testDriver) {
    Importer importer;
    Gpu& gpu = importer.gpu;
    const auto acquire = [&](VkCommandBuffer commands) { importer.acquire(commands); };
    VkCommandPool pool = createPool(gpu);
    recordInto(allocateCommands(gpu, pool), acquire);
    vkDestroyCommandPool(gpu.device, pool, nullptr);

    pool = gpu.own(createPool(gpu), vkDestroyCommandPool);
    VkCommandBuffer reused = recordInto(allocateCommands(gpu, pool), acquire);
    vkFreeCommandBuffers(gpu.device, pool, 1, &reused);
    reused = recordInto(allocateCommands(gpu, pool), acquire);
    OK(vkResetCommandPool(gpu.device, pool, 0));
    OK(vkResetCommandBuffer(recordInto(reused, acquire), 0));
    recordInto(reused, acquire);
    run(gpu, recordInto(reused, [&](VkCommandBuffer commands) {
            importer.acquireUnlessFaulty(commands);
            importer.read(commands);
        }));
}

RULE(noAcquire, "the exporter reads what it has released", lavapipe) {
    UseGpu gpu;
    VkBuffer buffer = bufferOn(gpu, allocate(gpu, {opaqueMemory})), target = privateBuffer(gpu);
    Transition release = releaseOf(buffer);
    if (!faulty) release.count = 256;
    run(gpu, [&](VkCommandBuffer commands) {
        recordRead(commands, buffer, target);
        record(commands, release);
        const VkBufferCopy rest{256, 0, 4};
        vkCmdCopyBuffer(commands, buffer, target, 1, &rest);
    });
}

RULE(noAcquire, "a neighbour in the memory was acquired, not an alias", lavapipe) {
    Importer importer;
    VkImage other = imageOn(importer.gpu, importer.memory, usableImageInfo(), faulty ? usualSize / 2 : 0);
    run(importer.gpu, [&](VkCommandBuffer commands) {
        record(commands, acquireOf(other));
        importer.read(commands);
    });
}

RULE(noAcquire, "one device exports and imports, and releases in between", lavapipe) {
    UseGpu gpu;
    VkDeviceMemory exported = allocate(gpu, {opaqueMemory});
    VkBuffer written = bufferOn(gpu, exported), target = privateBuffer(gpu);
    VkBuffer read = bufferOn(gpu, importMemory(gpu, exportMemory(gpu, exported)));
    run(gpu, [&](VkCommandBuffer commands) {
        vkCmdFillBuffer(commands, written, 0, VK_WHOLE_SIZE, 1);
        if (faulty) record(commands, releaseOf(written));
        recordRead(commands, read, target);
    });
}

SILENT("imported memory is written by a shader, the host or a transfer before it is read", lavapipe) {
    UseGpu gpu;
    VkBufferCreateInfo storageInfo = usableBufferInfo();
    storageInfo.usage |= VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
    VkImageCreateInfo storageImageInfo = usableImageInfo();
    storageImageInfo.usage |= VK_IMAGE_USAGE_STORAGE_BIT;
    VkDeviceMemory mapped = importNewMemory(gpu);
    void* bytes = nullptr;
    OK(vkMapMemory(gpu.device, mapped, 0, VK_WHOLE_SIZE, 0, &bytes));
    const VkBuffer buffers[] = {bufferOn(gpu, importNewMemory(gpu), storageInfo), bufferOn(gpu, mapped),
                                bufferOn(gpu, importNewMemory(gpu)), bufferOn(gpu, importNewMemory(gpu))};
    VkImage image = imageOn(gpu, importNewMemory(gpu), storageImageInfo);
    VkBuffer target = privateBuffer(gpu);
    run(gpu, [&](VkCommandBuffer commands) {
        const uint32_t word = 1;
        vkCmdFillBuffer(commands, buffers[2], 0, VK_WHOLE_SIZE, word);
        vkCmdUpdateBuffer(commands, buffers[3], 0, sizeof word, &word);
        for (VkBuffer buffer : buffers) recordRead(commands, buffer, target);
        record(commands, {.image = image, .oldLayout = undefined});
        record(commands, {.image = image,
                          .newLayout = sampled,
                          .earlier = VK_ACCESS_SHADER_WRITE_BIT,
                          .later = VK_ACCESS_SHADER_READ_BIT});
    });
}

SILENT("an import is put in the layout that it rests in, and a faulty read is never submitted", lavapipe) {
    Importer importer;
    run(importer.gpu, [&](VkCommandBuffer commands) {
        record(commands, {.image = importer.image, .oldLayout = undefined, .newLayout = sampled});
    });
    recorded(importer.gpu, [&](VkCommandBuffer commands) { importer.read(commands); });
}

SILENT("a read is submitted before the acquire that it waits for", testDriver) {
    Importer importer;
    Gpu& gpu = importer.gpu;
    VkQueue second = VK_NULL_HANDLE;
    vkGetDeviceQueue(gpu.device, 0, 1, &second);
    const Point acquired{createTimeline(gpu), 1};
    submit(gpu, {.waits = {acquired},
                 .commands = recorded(gpu, [&](VkCommandBuffer commands) { importer.read(commands); })});
    submit(gpu, {.signals = {acquired},
                 .commands = recorded(gpu, [&](VkCommandBuffer commands) { importer.acquire(commands); }),
                 .queue = second});
}

SILENT("a submission that would have released fails, and is made again", testDriver) {
    Importer importer;
    run(importer.gpu, [&](VkCommandBuffer commands) { importer.acquire(commands); });
    VkCommandBuffer last = recorded(importer.gpu, [&](VkCommandBuffer commands) { importer.readAndRelease(commands); });
    quirks("submit-fails");
    EXPECT(trySubmit(importer.gpu, {.commands = last}) == VK_ERROR_OUT_OF_DEVICE_MEMORY);
    quirks("");
    run(importer.gpu, last);
}

RULE(discards, "an acquire from UNDEFINED for sampling", lavapipe | swiftShader) {
    Importer importer;
    Transition acquire = acquireOf(importer.image, sampled);
    if (faulty) acquire.oldLayout = undefined;
    run(importer.gpu, [&](VkCommandBuffer commands) { record(commands, acquire); });
}

RULE(discards, "an acquire from UNDEFINED to copy from, not to overwrite", lavapipe) {
    Importer importer;
    Transition acquire = acquireOf(importer.image, faulty ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : general);
    acquire.oldLayout = undefined;
    run(importer.gpu, [&](VkCommandBuffer commands) {
        record(commands, acquire, Sync::barrier2);
        if (faulty) return;
        clear(commands, importer.image);
        importer.readAndRelease(commands);
    });
}
