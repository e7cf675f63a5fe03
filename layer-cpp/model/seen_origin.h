#pragma once

#include "model/call.h"
#include "os/origin_annex.h"

namespace vkfd {

/// These ask the kernel only the first time in a call. The annex costs further system calls.
const Known<OriginRecord>& seeOrigin(Call& call, int fd);
const OriginAnnex* seeAnnex(Call& call, int fd);
Known<Exporter> seeExporter(Call& call, int fd);

/// Once the descriptor is the driver's, only what has already been read of it can be used.
Known<OriginRecord> originAsSeen(const Call& call);
Known<Exporter> exporterAsSeen(Call& call);

/// For a call that concerns an earlier import, so that its findings name that one's exporter.
void recallExporter(Call& call, const Known<Exporter>& exporter);

}  // namespace vkfd
