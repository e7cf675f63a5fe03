// The preload library's calls for the trace.
#include "entry/tracer.h"

#include "entry/unnoticed.h"
#include "hooks/trace/descriptors.h"
#include "model/trace/followed.h"
#include "os/tracing.h"
#include "report/trace_file.h"

namespace vkfd {
namespace {

void traced(const auto& work) {
    if (traceFile::isOpen() && tracing::isOwnProcess()) unnoticed(work);
}

constexpr preload::Tracer tracer{
    .onClose =
        [](unsigned first, unsigned last, const char* call) {
            if (followed::mayHoldAny(first, last)) traced([&] { hooks::trace::closing(first, last, call); });
        },
    .onSend = [](int fd, const char* call) { traced([&] { hooks::trace::sending(fd, call); }); },
    .onReceive = [](int fd, const char* call) { traced([&] { hooks::trace::received(fd, call); }); },
    .onDuplicate =
        [](int fd, int duplicate, const char* call) {
            if (followed::find(fd)) traced([&] { hooks::trace::duplicated(fd, duplicate, call); });
        },
};

}  // namespace

void beginTrace(const std::shared_ptr<Reporter>& reporter) {
    if (!reporter->settings().traceFilename.empty()) traceFile::begin(reporter, tracing::attachToPreload(tracer));
}

}  // namespace vkfd
