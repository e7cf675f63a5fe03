// Puts the origin record on each export.
#include "base/json.h"
#include "base/strings.h"
#include "facts/memory.h"
#include "generated/handle_types.h"
#include "hooks/common.h"
#include "model/annotators.h"
#include "model/descriptions/shared_memory.h"
#include "model/export_site.h"
#include "model/seen_descriptor.h"
#include "model/seen_origin.h"
#include "model/sides.h"
#include "os/origin_tag.h"
#include "os/process.h"

namespace vkfd::hooks::origins {
namespace {

constexpr uint32_t typesInRecord = 0xff;

/// The last tag of each allocation. Most drivers give all its exports one description.
struct TaggedMemory {
    struct Entry {
        Inode inode;
        OriginTag tag;
    };

    std::unordered_map<uint64_t, Entry> byHandle;
};

/// Asks the kernel once in each process.
uint32_t ownProcessId() {
    static std::atomic<uint64_t> depthAndId = UINT64_MAX;
    const uint64_t depth = forkDepth();
    if (depthAndId >> 32 != depth) depthAndId = depth << 32 | static_cast<uint32_t>(processId());
    return static_cast<uint32_t>(depthAndId);
}

/// The part of a tag that is the same for every class of object; nothing if descriptors are not to be tagged.
Known<OriginTag> beginTag(Call& call, ObjectClass objectClass, uint32_t exportTypes) {
    const DeviceIdentity& identity = *call.device().physical.identity;
    if (!call.settings().tagOrigins || !identity.hasUuids) return unknown;
    const auto* site = call.findNote<ExportSite>();
    const ProcessIdentity process{ownProcessId(), std::string(processName().substr(0, OriginAnnex::maxNameSize))};
    return OriginTag{{objectClass, identity, call.device().group, static_cast<uint8_t>(exportTypes)},
                     {process, exportTypes & ~typesInRecord, site != nullptr ? site->id : 0}};
}

Known<OriginTag> tagOf(Call& call, const MemoryState& memory) {
    Known<OriginTag> tag = beginTag(call, ObjectClass::memory, memory.exportTypes);
    if (!tag || memory.size > OriginRecord::maxAllocationSize) return unknown;
    OriginRecord& record = tag->record;
    record.allocationSize = memory.size;
    record.memoryTypeIndex = static_cast<uint8_t>(memory.typeIndex);
    record.dedication = memory.dedication.value_or(Dedication::other);
    record.deviceMask = memory.deviceMask.value_or(0);
    record.resourceSignature = memory.resourceSignature;
    return tag;
}

/// An imported payload is its first exporter's to describe.
Known<OriginTag> tagOf(Call& call, ObjectClass objectClass, const sync::Payloads* payloads) {
    if (payloads == nullptr || payloads->current().source != sync::Source::created) return unknown;
    return beginTag(call, objectClass, payloads->current().exportTypes.value_or(0));
}

void tagMemory(Call& call, uint64_t memory, int fd, const FileInfo& file, OriginTag tag) {
    const Known<OriginTag> earlier = call.ask([&](DeviceState& state) {
        // Each lock on the anonymous inode slows other processes down.
        const auto* descriptions = file.kind != FileKind::anonymous ? state.features.find<Descriptions>() : nullptr;
        if (descriptions != nullptr) {
            tag.annex.resources =
                descriptions->describe(memory, OriginAnnex::roomForResources, OriginAnnex::resourceOverhead);
        }
        const auto& tagged = state.features.get<TaggedMemory>().byHandle;
        const auto found = tagged.find(memory);
        return found != tagged.end() && found->second.inode == file.inode ? Known<OriginTag>(found->second.tag)
                                                                          : unknown;
    });
    tag.record.isDescribed = !tag.annex.resources.empty();

    if (earlier) {
        tag.annex.site = earlier->annex.site;
        // A dma-buf has but one description, which still has its locks.
        if (tag == earlier && file.kind == FileKind::dmaBuf && file.hasOwnInode()) return;
        if (tag != earlier) untagOrigin(fd);
    }
    if (!tagOrigin(fd, file, tag)) return;
    call.update([&](DeviceState& state) {
        state.features.get<TaggedMemory>().byHandle[memory] = {file.inode, std::move(tag)};
    });
}

/// Imported memory may come out as the description that went in, which has its first exporter's record.
void keepRecordTrue(int fd, const FileInfo& file, VkExternalMemoryHandleTypeFlagBits type, OriginRecord ours) {
    TagReader theirs(fd, file);
    if (!theirs.record()) return;
    const OriginRecord& record = *theirs.record();
    ours.exportTypes = record.exportTypes;
    ours.isDescribed = record.isDescribed;
    // A dma-buf can be imported on other terms, and be exported as opaque on those.
    if (isOpaque(type) && record != ours) return voidOrigin(fd, file);

    const Known<OriginAnnex>& annex = theirs.annex();
    if (has(record.exportTypes | (annex ? annex->higherExportTypes : ~typesInRecord), type)) return;
    if (!annex) return voidOrigin(fd, file);
    OriginTag widened{record, *annex};
    widened.record.exportTypes |= static_cast<uint8_t>(type & typesInRecord);
    widened.annex.higherExportTypes |= type & ~typesInRecord;
    untagOrigin(fd);
    tagOrigin(fd, file, widened);
}

/// A copy can go to any device, so it needs no record.
void tagPayload(Call& call, const auto& args, const auto& describe) {
    if (!call.succeeded() || !isOpaque(args.pGetFdInfo->handleType)) return;
    const Known<FileInfo> file = seeExported(call, *args.pFd);
    const Known<OriginTag> tag = call.ask([&](DeviceState& state) { return describe(state.sync); });
    if (file && tag) tagOrigin(*args.pFd, *file, *tag);
}

void nameExporter(Call& call, Finding& finding) {
    const Known<Exporter> exporter = exporterAsSeen(call);
    if (!exporter || !exporter->process) return;
    finding.exporterJson = jsonObject({{"pid", std::to_string(exporter->process->id)},
                                       {"name", toJson(exporter->process->name)},
                                       {"device", toJson(sides::deviceName(call, exporter->device))}});
}

}  // namespace

void deviceBegins(Call& call) {
    if (!call.follows(Topic::scope)) return;
    addAnnotator(nameExporter);
    sides::learnDevices(call);
}

void after(Call& call, const args::vkGetMemoryFdKHR& args) {
    const VkMemoryGetFdInfoKHR& info = *args.pGetFdInfo;
    const Known<FileInfo> file = call.succeeded() ? seeExported(call, *args.pFd) : unknown;
    const Known<MemoryState> memory = facts::memory(call, info.memory).state();
    Known<OriginTag> tag = file && memory ? tagOf(call, *memory) : unknown;
    if (!tag) return;
    if (memory->importType == 0) {
        tagMemory(call, idOf(info.memory), *args.pFd, *file, *std::move(tag));
    } else if (!isOpaque(info.handleType) || memory->importType != info.handleType) {
        keepRecordTrue(*args.pFd, *file, info.handleType, tag->record);
    }
}

void before(Call& call, const args::vkFreeMemory& args) {
    call.update([&](DeviceState& state) {
        if (auto* tagged = state.features.find<TaggedMemory>()) tagged->byHandle.erase(idOf(args.memory));
    });
}

void after(Call& call, const args::vkGetSemaphoreFdKHR& args) {
    tagPayload(call, args, [&](sync::Tracker& tracker) {
        const sync::Semaphore* semaphore = tracker.semaphores.find(idOf(args.pGetFdInfo->semaphore));
        Known<OriginTag> tag = tagOf(call, ObjectClass::semaphore, semaphore);
        if (tag && semaphore != nullptr) {
            tag->record.semaphoreFlags = semaphore->flags.value_or(0);
            tag->record.isTimeline = semaphore->isTimeline == true;
        }
        return tag;
    });
}

void after(Call& call, const args::vkGetFenceFdKHR& args) {
    tagPayload(call, args, [&](sync::Tracker& tracker) {
        return tagOf(call, ObjectClass::fence, tracker.fences.find(idOf(args.pGetFdInfo->fence)));
    });
}

}  // namespace vkfd::hooks::origins
