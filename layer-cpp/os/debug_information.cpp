#include "os/debug_information.h"

#include <cxxabi.h>
#include <link.h>
#include <pthread.h>

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "os/sandbox.h"

#ifdef VKFD_BACKTRACE_HEADER
#include VKFD_BACKTRACE_HEADER
#endif

namespace vkfd {

std::string demangled(const char* name) {
    if (name == nullptr) return {};
    if (!std::string_view(name).starts_with("_Z")) return name;
    const std::unique_ptr<char, decltype(&std::free)> readable(abi::__cxa_demangle(name, nullptr, nullptr, nullptr),
                                                               &std::free);
    return readable ? readable.get() : name;
}

#ifdef VKFD_BACKTRACE_HEADER
namespace {

thread_local uintptr_t biasOfModuleToRead = 0;

struct Lookup {
    const Frame& place;
    std::vector<Frame>& frames;
};

void ignoreError(void* /*data*/, const char* /*message*/, int /*error*/) {}

/// libbacktrace opens files through libc, where a cancelled thread would unwind into the layer.
struct CancellationHeld {
    CancellationHeld() { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &before); }
    ~CancellationHeld() { pthread_setcancelstate(before, nullptr); }
    int before = 0;
};

}  // namespace

/// libbacktrace would read every module of the process, which with large ones takes seconds. So the build has it call
/// this in place of dl_iterate_phdr, and each reader sees only its own.
extern "C" int vkfdVisitModuleToRead(int (*visit)(dl_phdr_info*, size_t, void*), void* data) {
    auto visitIfWanted = [&](dl_phdr_info* module, size_t size) {
        return module->dlpi_addr == biasOfModuleToRead ? visit(module, size, data) : 0;
    };
    const auto forward = [](dl_phdr_info* module, size_t size, void* each) {
        return (*static_cast<decltype(visitIfWanted)*>(each))(module, size);
    };
    return dl_iterate_phdr(forward, &visitIfWanted);
}

DebugInformation::DebugInformation(const Module& module, const std::string& path) : bias_(module.bias) {
    // A program may load and unload libraries without end.
    constexpr unsigned maxReaders = 256;
    static constinit std::atomic<unsigned> readersMade = 0;
    if (readersMade++ >= maxReaders) return;
    // A reader starts with the file that it is given, or else with the program. It keeps the name.
    reader_ = backtrace_create_state(module.loadedAs.empty() ? nullptr : strdup(path.c_str()), 1, ignoreError, nullptr);
}

std::vector<Frame> DebugInformation::framesAt(uintptr_t address, const Frame& place) const {
    if (reader_ == nullptr || sandbox::confines()) return {place};
    const CancellationHeld cancellation;
    biasOfModuleToRead = bias_;

    std::vector<Frame> frames;
    Lookup lookup{place, frames};
    const auto onLine = [](void* data, uintptr_t, const char* file, int line, const char* function) {
        const auto& [where, found] = *static_cast<Lookup*>(data);
        if (file != nullptr)
            found.push_back({demangled(function), file, line, where.module, where.offset, where.buildId});
        return 0;
    };
    const auto onSymbol = [](void* data, uintptr_t, const char* name, uintptr_t, uintptr_t) {
        if (name != nullptr) static_cast<Lookup*>(data)->frames.back().function = demangled(name);
    };
    backtrace_pcinfo(reader_, address, onLine, ignoreError, &lookup);
    if (frames.empty()) frames.push_back(place);
    if (frames.back().file.empty() || frames.back().function.empty())
        backtrace_syminfo(reader_, address, onSymbol, ignoreError, &lookup);
    return frames;
}
#else
DebugInformation::DebugInformation(const Module& /*module*/, const std::string& /*path*/) {}

std::vector<Frame> DebugInformation::framesAt(uintptr_t /*address*/, const Frame& place) const { return {place}; }
#endif

}  // namespace vkfd
