#include "model/ownership/export_audit.h"

#include <atomic>
#include <bit>

#include "base/lists.h"
#include "os/descriptors.h"

namespace vkfd {
namespace {

constexpr int listsInARow = 8;
constinit std::atomic<int> listsOwed = listsInARow;
constinit std::atomic<uint64_t> surprises = 0;

}  // namespace

void ExportAudit::begin() {
    if (listsOwed > 0 && listsOwed-- > 0) {
        openBefore_ = listOpenDescriptors();
    } else {
        expected_ = lowestFreeNumber();
    }
}

void ExportAudit::end(int exported) {
    if (openBefore_) {
        wasOpenBefore_ = anyOf(
            *openBefore_, [&](const WatchedFd& open) { return open.fd() == exported && open.isStillOpen() == true; });
    }
    const bool isSurprise = expected_ && expected_ != exported;
    if (wasOpenBefore_ == true || (isSurprise && std::has_single_bit(++surprises))) listsOwed = listsInARow;
}

}  // namespace vkfd
