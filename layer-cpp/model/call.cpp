#include "model/call.h"

#include "model/directory.h"
#include "model/ownership/reserved.h"
#include "os/origin_tag.h"

namespace vkfd {

Call::Call(const char* name, VkInstance instance) : name_(name), instance_(directory::findInstance(instance)) {
    enterVulkan();
}

Call::Call(const char* name, VkPhysicalDevice physical)
    : name_(name), instance_(directory::findInstance(physical)), physical_(physical) {
    enterVulkan();
}

Call::Call(const char* name, VkDevice device) : name_(name), device_(directory::findDevice(device)) { enterVulkan(); }

Call::Call(const char* name, VkQueue queue) : name_(name), device_(directory::findDevice(queue)), queue_(idOf(queue)) {
    enterVulkan();
}

Call::Call(const char* name, Audience audience, Occasion occasion)
    : name_(name), reporter_(audience.reporter.get()), audience_(std::move(audience)), occasion_(occasion) {}

Call::~Call() = default;

void Call::enterVulkan() {
    if (device_ != nullptr) instance_ = &device_->instance;
    if (instance_ == nullptr) {
        audience_.reporter = directory::anyReporter();
        reporter_ = audience_.reporter.get();
        return;
    }
    reporter_ = instance_->reporter.get();
    if (reserved::hasUnreportedUses()) guard(reserved::reportUses);
    if (reporter_->hasWaiting()) guard([&] { reporter_->deliverWaiting(); });
}

const PhysicalDevice* Call::findPhysicalDevice() const {
    if (device_ != nullptr) return &device_->physical;
    return instance_ != nullptr && physical_ != VK_NULL_HANDLE ? &instance_->physicalDevice(physical_) : nullptr;
}

Audience Call::audience() const {
    const PhysicalDevice* physical = findPhysicalDevice();
    return instance_ != nullptr ? Audience{instance_->reporter, physical != nullptr ? physical->identity : nullptr}
                                : audience_;
}

CallNotes& Call::notes() {
    if (notes_ == nullptr) notes_ = std::make_unique<CallNotes>();
    return *notes_;
}

// Before there is a device, a program may use whatever the physical device supports.

uint32_t Call::apiVersion() const { return device_ != nullptr ? device_->api.version : UINT32_MAX; }

bool Call::enables(std::string_view extension) const {
    return device_ == nullptr || device_->api.enables(extension) || instance_->api.enables(extension);
}

bool Call::mayUseUnknownApi() const {
    if (device_ != nullptr) return device_->mayUseUnknownApi;
    const PhysicalDevice* physical = findPhysicalDevice();
    return physical == nullptr || physical->apiVersion > registryVersion || instance_->hasUnknownExtension;
}

bool Call::rereadRecalledOrigin() {
    // Once the driver has had the descriptor, its number may be anything.
    if (notes_ == nullptr || !notes_->descriptor || result_) return false;
    SeenDescriptor& seen = *notes_->descriptor;
    if (seen.originSource != SeenDescriptor::OriginSource::recalled) return false;
    seen.origin = readOrigin(seen.fd);
    seen.originSource = SeenDescriptor::OriginSource::read;
    return true;
}

NamedObject Call::named(Object object) const {
    return {object, ask([&](DeviceState& state) {
                const auto found = state.names.find(object);
                return found != state.names.end() ? found->second : std::string();
            })};
}

bool Call::admit(const Message& message) {
    ++faultCount_;
    isSkipped_ |= reporter_->skips(message);
    return reporter_->wants(message);
}

void Call::report(const Message& message, const Path& field, std::initializer_list<Object> objects,
                  std::string_view found, const char* fix) {
    Finding finding{
        &message,         name_, field.str(), std::string(found), fix, {}, std::exchange(notes().shownStacks, {}),
        audience().device};
    const auto list = [&](Object added) {
        const auto isSame = [&](const NamedObject& listed) { return listed.object == added; };
        if (added.id != 0 && std::none_of(finding.objects.begin(), finding.objects.end(), isSame)) {
            finding.objects.push_back(named(added));
        }
    };
    for (const Object each : objects) list(each);
    for (const Object each : std::exchange(notes().shownObjects, {})) list(each);
    if (device_ != nullptr) list(object(VK_OBJECT_TYPE_DEVICE, device_->handle));
    list(object(VK_OBJECT_TYPE_PHYSICAL_DEVICE, physical_));
    isSkipped_ |= reporter_->report(std::move(finding), occasion_);
}

}  // namespace vkfd
