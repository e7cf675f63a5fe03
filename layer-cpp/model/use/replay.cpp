#include "model/use/replay.h"

namespace vkfd::usage {
namespace {

/// Where one binding of a step's resource lies.
struct Place {
    const Traits& traits;
    const Binding& binding;
    bool isImported;
    Contents& contents;
    Region& region;
};

void eachPlace(DeviceState& device, const Step& step, const auto& visit) {
    const Resource* resource = findShared(device, step.resource);
    if (resource == nullptr) return;
    for (const Binding& binding : resource->bindings) {
        const Memory* memory = stateOf(device).memories.find(binding.memory);
        Region* region = memory != nullptr ? memory->contents->regionAt(binding.range.begin) : nullptr;
        if (region != nullptr) visit(Place{resource->traits, binding, memory->isImported, *memory->contents, *region});
    }
}

/// Whether the contents may have been made here after all, with no step to show for it.
bool mayHaveUnseenWrites(const Step& step, const Place& place) {
    if (place.contents.wasMapped && !place.traits.isOptimal) return true;
    // A barrier that names the resource would have named such writes too.
    if (step.action == Action::prepareRead && step.resource.type == VK_OBJECT_TYPE_BUFFER)
        return place.region.hasWritableBuffer && !place.traits.allowsUnseenWrites;
    if (place.region.hasWritableBuffer) return true;
    return step.action != Action::prepareRead && place.traits.allowsUnseenWrites &&
           step.layout == VK_IMAGE_LAYOUT_GENERAL;
}

bool needsAcquire(const Step& step, const Place& place) {
    const bool reads = step.action == Action::read || step.action == Action::load || step.action == Action::prepareRead;
    const Owner owner = place.region.owner;
    return reads && (owner == Owner::released || (owner == Owner::untouched && place.isImported)) &&
           !mayHaveUnseenWrites(step, place);
}

/// Asks the kernel, but only if nothing that the layer knows of could keep the acquire behind the writer.
bool outrunsWriter(const State& state, const Step& step, const Contents& contents) {
    return step.action == Action::acquire && contents.dmaBuf != nullptr && !step.waitsForEvent &&
           !contents.mayBeWrittenHere && contents.submissionsBefore != state.submissionCount &&
           contents.sharedWaitsBefore == state.sharedWaitCount && contents.dmaBuf->hasPendingWriter();
}

void apply(const State& state, const Step& step, const Place& place) {
    Contents& contents = place.contents;
    const bool releasesRegion = step.action == Action::release && place.binding.range == place.region.range;
    // Even a faulty read takes ownership, so one missing acquire gives one finding.
    place.region.owner = releasesRegion ? Owner::released : Owner::thisDevice;

    if (step.action == Action::acquire && contents.submissionsBefore != state.submissionCount) {
        contents.submissionsBefore = state.submissionCount;
        contents.sharedWaitsBefore = state.sharedWaitCount;
        contents.mayBeWrittenHere = false;
    }
    if (step.action == Action::write || step.action == Action::load || step.leadsToUnseenWrites)
        contents.mayBeWrittenHere = true;
}

std::string_view wordFor(Action action) {
    if (action == Action::acquire) return "acquire";
    if (action == Action::prepareRead) return "barrier";
    return action == Action::load ? "load" : "transfer";
}

}  // namespace

std::vector<events::SharedUse> replay(DeviceState& device, uint64_t commandBuffer, bool isAwaited) {
    const State& state = stateOf(device);
    std::vector<events::SharedUse> suspects;
    for (const Step& step : state.recordings.stepsOf(commandBuffer)) {
        // The planes of a disjoint image give one event.
        const size_t suspectsBefore = suspects.size();
        eachPlace(device, step, [&](const Place& place) {
            const bool lacksAcquire = needsAcquire(step, place);
            const bool isEarly = !isAwaited && outrunsWriter(state, step, place.contents);
            if ((lacksAcquire || isEarly || step.discardsForReading) && suspects.size() == suspectsBefore) {
                suspects.push_back({.action = wordFor(step.action),
                                    .resource = step.resource,
                                    .memory = {VK_OBJECT_TYPE_DEVICE_MEMORY, place.binding.memory},
                                    .commandBuffer = {VK_OBJECT_TYPE_COMMAND_BUFFER, step.commandBuffer},
                                    .command = step.command,
                                    .isImage = step.resource.type == VK_OBJECT_TYPE_IMAGE,
                                    .layout = step.layout,
                                    .isImported = place.isImported,
                                    .isReleased = place.region.owner == Owner::released,
                                    .needsAcquire = lacksAcquire,
                                    .discardsForReading = step.discardsForReading,
                                    .outrunsWriter = isEarly});
            }
            apply(state, step, place);
        });
    }
    return suspects;
}

void giveUpOn(DeviceState& device, uint64_t commandBuffer) {
    for (const Step& step : stateOf(device).recordings.stepsOf(commandBuffer)) {
        eachPlace(device, step, [](const Place& place) {
            place.region.owner = Owner::thisDevice;
            place.contents.mayBeWrittenHere = true;
        });
    }
}

}  // namespace vkfd::usage
