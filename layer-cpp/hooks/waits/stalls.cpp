// Explains a wait that lasts. Where it can, the waiting thread does that itself, between two parts of its wait.
#include <chrono>

#include "hooks/common.h"
#include "hooks/payloads/batches.h"
#include "model/call_stack.h"
#include "model/ownership/holdings.h"
#include "model/seen_origin.h"
#include "model/sync/blockers.h"
#include "model/sync/confirm.h"
#include "model/sync/events.h"
#include "os/alarm.h"

namespace vkfd::hooks::waits {
namespace {

/// In nanoseconds; 0 if stalls are not looked for.
uint64_t patienceOf(const Call& call) {
    constexpr uint64_t second = 1'000'000'000;
    return std::min<uint64_t>(call.settings().stallSeconds, UINT64_MAX / second) * second;
}

uint64_t whatIsLeft(uint64_t timeout, std::chrono::steady_clock::time_point start) {
    const std::chrono::nanoseconds spent = std::chrono::steady_clock::now() - start;
    return timeout == UINT64_MAX ? timeout : timeout - std::min<uint64_t>(timeout, spent.count());
}

/// `awaited` is what the call names and the driver says is unfinished; `queues` what it wants idle.
void explainStall(Call& call, const std::vector<sync::Question>& awaited, const std::vector<sync::Id>& queues) {
    Device& device = call.device();
    if (device.isLost || device.hasMissedCalls) return;
    const std::vector<sync::Question> answered = sync::askAboutProgress(device);
    const std::vector<sync::Blocker> blockers = call.update([&](DeviceState& state) {
        sync::BlockerSearch search(state.sync);
        for (const sync::Question& each : awaited) search.behind(each);
        for (const sync::Id queue : queues) search.behindQueue(queue);
        return search.found();
    });
    if (blockers.empty()) return;

    const auto isAmong = [](const std::vector<sync::Question>& questions, const sync::Blocker& blocker) {
        return anyOf(questions, [&](const sync::Question& each) {
            return each.isFence == blocker.isFence && each.object == blocker.object;
        });
    };
    const auto isProven = [&](const sync::Blocker& each) { return isAmong(awaited, each) || isAmong(answered, each); };
    const auto proven = std::find_if(blockers.begin(), blockers.end(), isProven);
    const sync::Blocker& blocker = proven != blockers.end() ? *proven : blockers.front();
    const Object object{blocker.isFence ? VK_OBJECT_TYPE_FENCE : VK_OBJECT_TYPE_SEMAPHORE, blocker.object};
    const auto import =
        call.update([&](DeviceState& state) { return state.features.get<Holdings>().importOf(object); });
    if (blocker.isImported) recallExporter(call, partOf(import, &Holdings::Import::exporter));
    checkEvent(call, events::StalledWait{
                         .seconds = call.settings().stallSeconds,
                         .blocker = object,
                         .isImported = blocker.isImported,
                         .isAwaitedDirectly = isAmong(awaited, blocker),
                         .isProvenUnsignaled = isProven(blocker),
                         .isTimeline = blocker.wanted.has_value(),
                         .wantedValue = blocker.wanted.value_or(0),
                         .value = blocker.reached,
                     });
}

std::vector<sync::Question> awaitedBy(const args::vkWaitForFences& args) {
    std::vector<sync::Question> awaited;
    for (const VkFence fence : elements(args.pFences, args.fenceCount)) awaited.push_back({true, idOf(fence)});
    return awaited;
}

std::vector<sync::Question> awaitedBy(const args::vkWaitSemaphores& args) {
    const VkSemaphoreWaitInfo& info = *args.pWaitInfo;
    std::vector<sync::Question> awaited;
    for (uint32_t index = 0; info.pSemaphores != nullptr && info.pValues != nullptr && index < info.semaphoreCount;
         ++index)
        awaited.push_back({false, idOf(info.pSemaphores[index]), info.pValues[index]});
    return awaited;
}

template <class Args>
VkResult waitInTwoParts(Call& call, Args args, FunctionRef<VkResult(const Args&)> down) {
    const uint64_t patience = patienceOf(call), timeout = args.timeout;
    if (patience == 0 || timeout < patience) return down(args);
    const auto start = std::chrono::steady_clock::now();
    args.timeout = patience;
    if (const VkResult result = down(args); result != VK_TIMEOUT) return result;

    call.guard([&] {
        std::vector<sync::Question> awaited = awaitedBy(args);
        std::erase_if(awaited, [&](const auto& each) { return sync::askIfNotYet(call.device(), each) != true; });
        explainStall(call, awaited, {});
    });
    args.timeout = whatIsLeft(timeout, start);
    return down(args);
}

/// Waiting for a queue to be idle has no time-out, but is the same as waiting for a fence behind all its work.
/// The program has lent the queue to the call, so the layer may submit to it.
class IdleFence {
  public:
    IdleFence(Device& device, sync::Id queue) : device_(device) {
        const auto info = blank<VkFenceCreateInfo>(VK_STRUCTURE_TYPE_FENCE_CREATE_INFO);
        if (device.next.vkCreateFence(device.handle, &info, nullptr, &fence_) != VK_SUCCESS) fence_ = VK_NULL_HANDLE;
        isPending_ = fence_ != VK_NULL_HANDLE &&
                     device.next.vkQueueSubmit(handleOf<VkQueue>(queue), 0, nullptr, fence_) == VK_SUCCESS;
    }

    IdleFence(const IdleFence&) = delete;
    IdleFence& operator=(const IdleFence&) = delete;

    ~IdleFence() {
        outlasts(UINT64_MAX);
        device_.next.vkDestroyFence(device_.handle, fence_, nullptr);
    }

    bool outlasts(uint64_t nanoseconds) {
        isPending_ =
            isPending_ && device_.next.vkWaitForFences(device_.handle, 1, &fence_, VK_TRUE, nanoseconds) == VK_TIMEOUT;
        return isPending_;
    }

  private:
    Device& device_;
    VkFence fence_ = VK_NULL_HANDLE;
    bool isPending_ = false;
};

/// For the call's queue, or with none for all of them. It returns no later than they are idle.
void watchIdling(Call& call) {
    const uint64_t patience = patienceOf(call);
    if (patience == 0 || call.device().isLost) return;
    std::vector<sync::Id> queues = call.update([](DeviceState& state) {
        return state.sync.hasExternal() ? sync::BlockerSearch(state.sync).queuesAtRisk() : std::vector<sync::Id>();
    });
    if (call.queue() != 0) std::erase_if(queues, [&](sync::Id queue) { return queue != call.queue(); });

    const auto start = std::chrono::steady_clock::now();
    for (auto queue = queues.begin(); queue != queues.end(); ++queue) {
        IdleFence fence(call.device(), *queue);
        if (fence.outlasts(whatIsLeft(patience, start))) return explainStall(call, {}, {queue, queues.end()});
    }
}

/// The submission is already recorded.
bool waitsForSharedBinary(sync::Tracker& tracker, auto batches) {
    bool isFound = false;
    for (const auto& batch : tracker.hasExternal() ? batches : batches.first(0)) {
        payloads::eachSemaphore(batch, [&](const payloads::SemaphoreUse& use) {
            const sync::Semaphore* semaphore = use.isWait ? tracker.semaphores.find(use.semaphore) : nullptr;
            isFound |= semaphore != nullptr && semaphore->isTimeline == false && semaphore->permanent.isShared &&
                       !semaphore->wasWaitOnTemporary;
        });
    }
    return isFound;
}

/// Mesa's drivers keep such a submission from returning until the other side has submitted its signal.
template <class Args>
VkResult watchSubmission(Call& call, const Args& args, auto batches, FunctionRef<VkResult(const Args&)> down) {
    const uint64_t patience = patienceOf(call);
    if (patience == 0 || !call.update([&](DeviceState& state) { return waitsForSharedBinary(state.sync, batches); }))
        return down(args);
    const Stack stack = Stack::capture();
    const auto explain = [&] {
        Call beside(call.name(), args.queue, Occasion::besideVulkanCall);
        beside.guard([&] {
            setCallStack(beside, stack);
            explainStall(beside, {}, {call.queue()});
        });
    };
    const Alarm alarm(std::chrono::nanoseconds(patience), explain);
    return down(args);
}

}  // namespace

VkResult callDown(Call& call, const args::vkQueueSubmit& args, FunctionRef<VkResult(const args::vkQueueSubmit&)> down) {
    return watchSubmission(call, args, elements(args.pSubmits, args.submitCount), down);
}

VkResult callDown(Call& call, const args::vkQueueSubmit2& args,
                  FunctionRef<VkResult(const args::vkQueueSubmit2&)> down) {
    return watchSubmission(call, args, elements(args.pSubmits, args.submitCount), down);
}

VkResult callDown(Call& call, const args::vkQueueBindSparse& args,
                  FunctionRef<VkResult(const args::vkQueueBindSparse&)> down) {
    return watchSubmission(call, args, elements(args.pBindInfo, args.bindInfoCount), down);
}

VkResult callDown(Call& call, const args::vkQueuePresentKHR& args,
                  FunctionRef<VkResult(const args::vkQueuePresentKHR&)> down) {
    return watchSubmission(call, args, elements(args.pPresentInfo, 1), down);
}

VkResult callDown(Call& call, const args::vkWaitForFences& args,
                  FunctionRef<VkResult(const args::vkWaitForFences&)> down) {
    return waitInTwoParts(call, args, down);
}

VkResult callDown(Call& call, const args::vkWaitSemaphores& args,
                  FunctionRef<VkResult(const args::vkWaitSemaphores&)> down) {
    return waitInTwoParts(call, args, down);
}

void before(Call& call, const args::vkQueueWaitIdle& /*args*/) { watchIdling(call); }
void before(Call& call, const args::vkDeviceWaitIdle& /*args*/) { watchIdling(call); }

}  // namespace vkfd::hooks::waits
