#include "os/process.h"

#include <link.h>
#include <sched.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <ctime>

namespace vkfd {

int processId() { return getpid(); }

std::string_view processName() { return program_invocation_short_name; }

bool isPrivileged() { return getauxval(AT_SECURE) != 0; }

uint64_t openFileLimit() {
    rlimit limit{};
    return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? limit.rlim_cur : 1024;
}

bool anyLoadedLibrary(FunctionRef<bool(std::string_view)> test) {
    const auto visit = [](dl_phdr_info* module, size_t, void* data) {
        const std::string_view path = module->dlpi_name != nullptr ? module->dlpi_name : "";
        return (*static_cast<decltype(test)*>(data))(path.substr(path.rfind('/') + 1)) ? 1 : 0;
    };
    return dl_iterate_phdr(visit, &test) != 0;
}

std::string utcTimeNow() {
    const time_t now = std::time(nullptr);
    tm parts{};
    char text[32];
    return {text, std::strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts))};
}

void yieldThread() { sched_yield(); }

void breakIntoDebugger() { std::raise(SIGTRAP); }

}  // namespace vkfd
