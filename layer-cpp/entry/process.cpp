// The ways into the layer that are no Vulkan call: from the preload library, and at exit.
#include "entry/process.h"

#include "entry/unnoticed.h"
#include "hooks/ownership.h"
#include "model/directory.h"
#include "os/descriptors.h"
#include "os/modules.h"
#include "os/process.h"
#include "os/watch.h"
#include "report/driver_repeats.h"
#include "report/trace_file.h"

namespace vkfd {
namespace {

void onUse(int fd, preload::Use use, const char* call) {
    const auto number = static_cast<unsigned>(fd);
    if (!watch::concerns(number)) return;
    unnoticed([&] { hooks::ownership::descriptorUsed(fd, use, call); });
    if (use == preload::Use::closed) watch::noteClosed(number, number);
}

void onOverwrite(unsigned first, unsigned last) {
    if (watch::concerns(first)) watch::noteClosed(first, last);
}

/// A descriptor may rightly outlive its instance, so the end is the end of the process, after its own exit handlers.
__attribute__((destructor)) void onExit() {
    unnoticed([] {
        hooks::ownership::processEnds();
        for (const auto& reporter : directory::reporters()) reporter->logWaiting();
        driverRepeats::writeCounts();
        traceFile::end();
    });
}

}  // namespace

void prepareProcess(const Settings& settings) {
    // The layer's private unwinder sets itself up on first use, and an exception from a callback cannot do that.
    [[maybe_unused]] static const Stack first = Stack::capture();
    static constexpr preload::Observer observer{onUse, onOverwrite};
    if (settings.trackOwnership || settings.checkDriver) watch::attachToPreload(observer);

    // A sandbox may come later, and forbid these.
    if (settings.trackOwnership) makePlaceholder();
    noteProgramPath();
    openFileLimit();
}

void instanceEnded() {
    if (directory::anyReporter() == nullptr) dropPlaceholder();
}

}  // namespace vkfd
