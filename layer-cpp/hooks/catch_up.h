#pragma once

#include "hooks/ownership.h"
#include "model/call.h"
#include "os/gaps.h"
#include "report/gap_notices.h"

namespace vkfd::hooks {

/// Spans every Vulkan call. At its start callbacks may run, and get what was found since the last one. At its end no
/// lock is held, so the layer can say what it had to leave unchecked.
class CatchUp {
  public:
    explicit CatchUp(Call& call) : call_(call) {
        if (call.findInstance() == nullptr) return;
        if (misuses::areWaiting()) call.guard(ownership::reportMisuses);
        if (call.reporter().hasWaiting()) call.guard([&] { call.reporter().deliverWaiting(); });
    }

    CatchUp(const CatchUp&) = delete;
    CatchUp& operator=(const CatchUp&) = delete;

    ~CatchUp() {
        if (gaps::untold() != 0 && call_.findInstance() != nullptr) call_.guard([&] { tellGaps(call_.reporter()); });
    }

  private:
    Call& call_;
};

}  // namespace vkfd::hooks
