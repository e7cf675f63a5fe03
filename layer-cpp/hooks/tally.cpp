// Says what was seen and what was off, so that silence can be judged.
#include "base/json.h"
#include "hooks/common.h"

namespace vkfd::hooks::tally {
namespace {

/// Positions in the channel's header.
enum Counter : size_t { memoryExports, semaphoreExports, fenceExports, memoryImports, semaphoreImports, fenceImports };

void count(const Call& call, Counter counter) {
    if (call.succeeded()) Channel::count(counter);
}

std::string releaseText(uint32_t version) {
    return std::to_string(VK_API_VERSION_MAJOR(version)) + "." + std::to_string(VK_API_VERSION_MINOR(version));
}

void noticeUnknown(const Call& call, const std::string& api, uint32_t effects) {
    if (!call.follows(Topic::sync)) effects &= ~(effect::syncState | effect::syncHandles);
    constexpr std::pair<uint32_t, const char*> losses[] = {{effect::syncState, "missing signals"},
                                                           {effect::memoryHandles, "dead memory, buffers and images"},
                                                           {effect::syncHandles, "dead semaphores and fences"},
                                                           {effect::newValues, "undefined bits, values and structs"}};
    std::string lost;
    for (const auto& [bit, words] : losses) {
        if ((effects & bit) != 0) lost.append(lost.empty() ? "" : "; ").append(words);
    }
    if (lost.empty()) return;
    call.reporter().notice("these are not reported (" + lost + ")",
                           "the program uses " + api + ", which is newer than the layer's registry, " +
                               releaseText(registryVersion) + "." + std::to_string(VK_HEADER_VERSION));
}

void noticeUnknownApi(const Call& call) {
    const EnabledApi& api = call.device().api;
    noticeUnknown(call, "Vulkan " + releaseText(api.version), unknownEffectsOfVersion(api.version));
    for (const EnabledApi* enabled : {&call.instance().api, &api}) {
        for (const std::string& name : enabled->extensions) noticeUnknown(call, name, unknownEffectsOfExtension(name));
    }
}

}  // namespace

void deviceBegins(Call& call) {
    if (call.follows(Topic::scope)) noticeUnknownApi(call);
    const DeviceIdentity& device = *call.device().physical.identity;
    if (Channel* channel = call.reporter().channel())
        channel->tellOnce(
            "device", jsonObject({{"name", toJson(device.deviceName)}, {"uuid", toJson(describe(device.deviceUuid))}}));
}

void after(Call& call, const args::vkGetMemoryFdKHR& /*args*/) { count(call, memoryExports); }
void after(Call& call, const args::vkGetSemaphoreFdKHR& /*args*/) { count(call, semaphoreExports); }
void after(Call& call, const args::vkGetFenceFdKHR& /*args*/) { count(call, fenceExports); }

void after(Call& call, const args::vkAllocateMemory& args) {
    const auto* import = findInChain<VkImportMemoryFdInfoKHR>(args.pAllocateInfo->pNext);
    if (import != nullptr && import->handleType != 0) count(call, memoryImports);
}

void after(Call& call, const args::vkImportSemaphoreFdKHR& /*args*/) { count(call, semaphoreImports); }
void after(Call& call, const args::vkImportFenceFdKHR& /*args*/) { count(call, fenceImports); }

}  // namespace vkfd::hooks::tally
