#include "os/once.h"

#include <set>

#include "base/guarded.h"
#include "base/strings.h"
#include "os/files.h"

namespace vkfd {
namespace {

Immortal<Guarded<std::set<std::pair<unsigned, std::string>>>> askedBefore;

}  // namespace

bool isFirstTime(const std::string& text) {
    return askedBefore->with([&](auto& asked) { return asked.emplace(forkDepth(), text).second; });
}

void warnOnce(const std::string& problem) {
    if (isFirstTime(problem)) writeAll(standardError, "vkfd: warning: " + printable(problem) + "\n");
}

}  // namespace vkfd
