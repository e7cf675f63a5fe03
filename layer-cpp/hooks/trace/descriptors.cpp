#include "hooks/trace/descriptors.h"

#include "hooks/trace/naming.h"
#include "model/trace/followed.h"
#include "os/process.h"
#include "os/tracing.h"
#include "report/trace_file.h"

namespace vkfd::hooks::trace {
namespace {

void recordUse(const char* kind, const char* call, int fd, PayloadName payload, const Stack& stack) {
    const traceFile::Event event{kind, call, payload, microsecondsNow(), tracing::threadId(), stack, fd};
    if (stack.isInSignalHandler) return traceFile::writeLater(event);
    traceFile::write(event);
}

void recordTransfer(const char* kind, const char* call, int fd) {
    const Stack stack = Stack::capture();
    const PayloadName payload = stack.isInSignalHandler ? followed::find(fd) : nameIfShared(fd);
    if (!payload) return;
    followed::add(fd, payload);
    recordUse(kind, call, fd, payload, stack);
}

}  // namespace

void closing(unsigned first, unsigned last, const char* call) {
    followed::remove(first, last,
                     [&](int fd, PayloadName payload) { recordUse("close", call, fd, payload, Stack::capture()); });
}

void sending(int fd, const char* call) { recordTransfer("send", call, fd); }

void received(int fd, const char* call) {
    // Whatever had the number before was closed unseen.
    followed::release(fd);
    recordTransfer("receive", call, fd);
}

void duplicated(int fd, int duplicate, const char* call) {
    const PayloadName payload = followed::find(fd);
    if (!payload) return;
    followed::add(duplicate, payload);
    recordUse("duplicate", call, duplicate, payload, Stack::capture());
}

}  // namespace vkfd::hooks::trace
