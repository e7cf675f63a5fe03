#include "hooks/trace/events.h"

#include "hooks/trace/naming.h"
#include "model/annotators.h"
#include "model/call_stack.h"
#include "model/concerned_descriptor.h"
#include "model/seen_descriptor.h"
#include "model/trace/followed.h"
#include "os/process.h"
#include "os/tracing.h"

namespace vkfd::hooks::trace {
namespace {

struct PendingImport {
    traceFile::Event event;
    int fd = -1;
    std::string parameters;
    bool wasHeld = false;
};

/// A system call for each event would show in the cost. Not for a signal handler: a first use may allocate.
int rememberedThreadId() {
    thread_local struct {
        int id = 0;
        unsigned forkDepth = 0;
    } thread;
    if (thread.id == 0 || thread.forkDepth != forkDepth()) thread = {tracing::threadId(), forkDepth()};
    return thread.id;
}

void writeImport(const PendingImport& import, Object importer, VkResult result) {
    traceFile::Event event = import.event;
    event.fd = import.fd;
    event.object = importer.id;
    if (result != VK_SUCCESS) event.failure = result;
    traceFile::write(event, import.parameters);
}

PayloadName payloadOfFinding(Call& call, const Finding& finding) {
    if (const auto* concerned = call.findNote<ConcernedDescriptor>()) return followed::recall(concerned->fd);
    if (const PayloadName seen = nameAsSeen(call)) return seen;
    const auto* given = call.findNote<std::optional<SeenDescriptor>>();
    if (given != nullptr && *given && !call.result()) return nameImported(call, (*given)->fd);
    if (call.findDevice() == nullptr) return {};
    for (const NamedObject& named : finding.objects) {
        if (const PayloadName payload = payloadOf(call, named.object)) return payload;
    }
    return {};
}

}  // namespace

void deviceBegins(Call& call) {
    if (!call.follows(Topic::trace)) return;
    addAnnotator([](Call& faulty, Finding& finding) { finding.payload = payloadOfFinding(faulty, finding).text(); });
}

traceFile::Event eventOf(Call& call, const char* kind, PayloadName payload, Object object) {
    return {kind,         call.name(), payload, microsecondsNow(), rememberedThreadId(), callStack(call),
            std::nullopt, object.id};
}

void recordExport(Call& call, Object exporter, int fd, bool isByReference, Parameters parameters) {
    const PayloadName payload = nameExported(call, fd, isByReference ? payloadOf(call, exporter) : PayloadName());
    withObjects(call, [&](SharedObjects& objects) {
        isByReference ? objects.setCurrent(exporter, payload) : objects.endTemporary(exporter);
    });
    followed::add(fd, payload);
    traceFile::Event event = eventOf(call, "export", payload, exporter);
    event.fd = fd;
    traceFile::write(event, std::move(parameters).json());
}

void beginImport(Call& call, int fd, Parameters parameters) {
    auto& import = call.note<PendingImport>();
    const PayloadName payload = nameImported(call, fd);
    import = {eventOf(call, "import", payload, {}), fd, std::move(parameters).json(), followed::find(fd) == payload};
    if (call.isSkipped()) return writeImport(import, {}, VK_ERROR_VALIDATION_FAILED_EXT);
    // A later misuse of the number is then tied to this payload.
    followed::add(fd, payload);
    followed::release(fd);
}

void endImport(Call& call, Object importer, bool isTemporary) {
    const auto* import = call.findNote<PendingImport>();
    if (import == nullptr) return;
    const PayloadName payload = import->event.payload;
    if (call.succeeded()) {
        withObjects(call, [&](SharedObjects& objects) {
            isTemporary ? objects.setTemporary(importer, payload) : objects.setPermanent(importer, payload);
        });
    } else if (import->wasHeld) {
        followed::add(import->fd, payload);
    }
    writeImport(*import, importer, call.result().value_or(VK_SUCCESS));
}

void recordDestruction(Call& call, Object object) {
    const PayloadName payload = withObjects(call, [&](SharedObjects& objects) { return objects.remove(object); });
    if (payload) traceFile::write(eventOf(call, "destroy", payload, object));
}

}  // namespace vkfd::hooks::trace
