#include "os/process.h"

#include <link.h>
#include <sched.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>

#include "os/sandbox.h"

namespace vkfd {

int processId() { return getpid(); }

std::string_view processName() { return program_invocation_short_name; }

bool isPrivileged() { return getauxval(AT_SECURE) != 0; }

uint64_t openFileLimit() {
    static constinit std::atomic<uint64_t> lastKnown = 1024;
    rlimit limit{};
    if (!sandbox::confines() && getrlimit(RLIMIT_NOFILE, &limit) == 0) lastKnown = limit.rlim_cur;
    return lastKnown;
}

bool anyLoadedLibrary(FunctionRef<bool(std::string_view)> test) {
    const auto visit = [](dl_phdr_info* module, size_t, void* data) {
        const std::string_view path = module->dlpi_name != nullptr ? module->dlpi_name : "";
        return (*static_cast<decltype(test)*>(data))(path.substr(path.rfind('/') + 1)) ? 1 : 0;
    };
    return dl_iterate_phdr(visit, &test) != 0;
}

uint64_t microsecondsNow() {
    using namespace std::chrono;
    return static_cast<uint64_t>(duration_cast<microseconds>(system_clock::now().time_since_epoch()).count());
}

std::string utcTime(uint64_t microseconds) {
    // gmtime would open the file of the time zone.
    using namespace std::chrono;
    const sys_seconds moment(seconds(static_cast<int64_t>(microseconds / 1'000'000)));
    const year_month_day date(floor<days>(moment));
    const hh_mm_ss time(moment - floor<days>(moment));
    char text[80];
    std::snprintf(text, sizeof text, "%04d-%02u-%02uT%02d:%02d:%02dZ", int(date.year()), unsigned(date.month()),
                  unsigned(date.day()), int(time.hours().count()), int(time.minutes().count()),
                  int(time.seconds().count()));
    return text;
}

void yieldThread() {
    if (!sandbox::confines()) sched_yield();
}

void breakIntoDebugger() { std::raise(SIGTRAP); }

}  // namespace vkfd
