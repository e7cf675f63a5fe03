#pragma once

#include "hooks/common.h"
#include "hooks/trace/parameters.h"
#include "model/trace/shared_objects.h"
#include "report/trace_file.h"

/// The events that memory, semaphores and fences have in common.
namespace vkfd::hooks::trace {

inline auto withObjects(const Call& call, const auto& work) {
    return call.update([&](DeviceState& state) { return work(state.features.get<SharedObjects>()); });
}

inline PayloadName payloadOf(const Call& call, Object object) {
    return withObjects(call, [&](const SharedObjects& objects) { return objects.current(object); });
}

/// As of now, at the call's own site.
traceFile::Event eventOf(Call& call, const char* kind, PayloadName payload, Object object);

void recordExport(Call& call, Object exporter, int fd, bool isByReference, Parameters parameters);

/// Before the driver has the descriptor. If the call is skipped, that is its end too.
void beginImport(Call& call, int fd, Parameters parameters);
/// Does nothing in a call that began none.
void endImport(Call& call, Object importer, bool isTemporary);

void recordDestruction(Call& call, Object object);

}  // namespace vkfd::hooks::trace
