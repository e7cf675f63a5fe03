// Tells `vkfd run` what was seen, so that its silence can be judged.
#include "base/json.h"
#include "hooks/common.h"

namespace vkfd::hooks::tally {
namespace {

/// Positions in the channel's header.
enum Counter : size_t { memoryExports, semaphoreExports, fenceExports, memoryImports, semaphoreImports, fenceImports };

void count(const Call& call, Counter counter) {
    if (call.succeeded()) Channel::count(counter);
}

}  // namespace

void deviceBegins(Call& call) {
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
