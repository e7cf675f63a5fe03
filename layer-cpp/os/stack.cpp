#include "os/stack.h"

#include <cxxabi.h>
#include <dlfcn.h>
#include <pthread.h>
#include <unwind.h>

#include <cstdlib>
#include <memory>

#include "base/guarded.h"
#include "os/files.h"
#include "os/observer.h"

#ifdef VKFD_BACKTRACE_HEADER
#include VKFD_BACKTRACE_HEADER
#endif

namespace vkfd {
namespace {

std::string demangled(const char* name) {
    if (name == nullptr) return {};
    if (!std::string_view(name).starts_with("_Z")) return name;
    const std::unique_ptr<char, decltype(&std::free)> readable(abi::__cxa_demangle(name, nullptr, nullptr, nullptr),
                                                               &std::free);
    return readable ? readable.get() : name;
}

Dl_info moduleAt(const void* address) {
    Dl_info info{};
    if (address != nullptr) dladdr(address, &info);
    return info;
}

#ifdef VKFD_BACKTRACE_HEADER
struct Lookup {
    const Frame& place;
    std::vector<Frame>& frames;
};

void ignoreError(void* /*data*/, const char* /*message*/, int /*error*/) {}

Immortal<Guarded<backtrace_state*>> debugInformation;

/// Adds one frame for each function that is inlined at the address.
void addFrames(uintptr_t address, const Frame& place, std::vector<Frame>& frames) {
    backtrace_state* reader = debugInformation->with([](backtrace_state*& state) {
        return state != nullptr ? state : state = backtrace_create_state(nullptr, 1, ignoreError, nullptr);
    });
    Lookup lookup{place, frames};
    const size_t before = frames.size();
    const auto onLine = [](void* data, uintptr_t, const char* file, int line, const char* function) {
        const auto& [where, found] = *static_cast<Lookup*>(data);
        if (file != nullptr) found.push_back({demangled(function), file, line, where.module, where.offset});
        return 0;
    };
    const auto onSymbol = [](void* data, uintptr_t, const char* name, uintptr_t, uintptr_t) {
        if (name != nullptr) static_cast<Lookup*>(data)->frames.back().function = demangled(name);
    };
    if (reader != nullptr) backtrace_pcinfo(reader, address, onLine, ignoreError, &lookup);
    if (frames.size() == before) frames.push_back(place);
    if (reader != nullptr && (frames.back().file.empty() || frames.back().function.empty())) {
        backtrace_syminfo(reader, address, onSymbol, ignoreError, &lookup);
    }
}
#else
void addFrames(uintptr_t /*address*/, const Frame& place, std::vector<Frame>& frames) { frames.push_back(place); }
#endif

/// libbacktrace opens files through libc, where a cancelled thread would unwind into the layer.
struct CancellationHeld {
    CancellationHeld() { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &before); }
    ~CancellationHeld() { pthread_setcancelstate(before, nullptr); }
    int before = 0;
};

}  // namespace

Stack Stack::capture() {
    struct Walk {
        Stack stack;
        int depth = 0;
    } walk;
    const auto onFrame = [](_Unwind_Context* context, void* data) {
        auto& [stack, depth] = *static_cast<Walk*>(data);
        int wasInterrupted = 0;
        const uintptr_t address = _Unwind_GetIPInfo(context, &wasInterrupted);
        stack.isInSignalHandler |= wasInterrupted != 0;
        // A return address is just past its call, and may be on the next line.
        if (address != 0 && stack.size < stack.addresses.size()) {
            stack.addresses[stack.size++] = wasInterrupted != 0 ? address : address - 1;
        }
        // The frame of a signal may be further out than the ones that are kept.
        return ++depth < 128 ? _URC_NO_REASON : _URC_END_OF_STACK;
    };
    _Unwind_Backtrace(onFrame, &walk);
    return walk.stack;
}

std::vector<Frame> Stack::symbolize() const {
    const CancellationHeld cancellation;
    const void* layer = moduleAt(reinterpret_cast<const void*>(&closeOwn)).dli_fbase;
    const void* preload = moduleAt(dlsym(RTLD_DEFAULT, preload::attachSymbol)).dli_fbase;
    std::vector<Frame> frames;
    for (size_t index = 0; index < size; ++index) {
        const uintptr_t address = addresses[index];
        const Dl_info info = moduleAt(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
        if (info.dli_fbase != nullptr && (info.dli_fbase == layer || info.dli_fbase == preload)) continue;
        const Frame place{demangled(info.dli_sname), "", 0, info.dli_fname != nullptr ? info.dli_fname : "",
                          address - reinterpret_cast<uintptr_t>(info.dli_fbase)};
        addFrames(address, place, frames);
    }
    return frames;
}

}  // namespace vkfd
