// Turns a stack's addresses into modules, functions and lines.
#include <cxxabi.h>
#include <dlfcn.h>
#include <pthread.h>

#include <cstdlib>
#include <map>
#include <memory>

#include "base/guarded.h"
#include "base/lists.h"
#include "os/modules.h"
#include "os/sandbox.h"
#include "os/stack.h"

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

#ifdef VKFD_BACKTRACE_HEADER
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

/// A reader knows only the modules that were loaded when it was first used, and can never be freed.
class DebugInformation {
  public:
    backtrace_state* reader(bool isModuleNew, uint64_t generation) {
        constexpr unsigned maxReaders = 4;
        if (readersMade_ == 0 || (isModuleNew && generation != generation_ && readersMade_ < maxReaders)) {
            ++readersMade_;
            generation_ = generation;
            reader_ = backtrace_create_state(nullptr, 1, ignoreError, nullptr);
        }
        return reader_;
    }

  private:
    backtrace_state* reader_ = nullptr;
    uint64_t generation_ = 0;
    unsigned readersMade_ = 0;
};

Immortal<Guarded<DebugInformation>> debugInformation;

/// One frame for each function that is inlined at the address.
std::vector<Frame> withLines(uintptr_t address, const Frame& place, bool isModuleNew, uint64_t generation) {
    if (sandbox::confines()) return {place};
    const CancellationHeld cancellation;
    backtrace_state* reader =
        debugInformation->with([&](DebugInformation& all) { return all.reader(isModuleNew, generation); });
    if (reader == nullptr) return {place};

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
    backtrace_pcinfo(reader, address, onLine, ignoreError, &lookup);
    if (frames.empty()) frames.push_back(place);
    if (frames.back().file.empty() || frames.back().function.empty())
        backtrace_syminfo(reader, address, onSymbol, ignoreError, &lookup);
    return frames;
}
#else
std::vector<Frame> withLines(uintptr_t /*address*/, const Frame& place, bool /*isModuleNew*/, uint64_t /*generation*/) {
    return {place};
}
#endif

/// What is known of a module so far. Another may be loaded at its address later, so that is not all of the key.
struct KnownModule {
    std::string path;
    std::map<uintptr_t, std::vector<Frame>> framesByAddress;
};

Immortal<Guarded<std::map<std::pair<uintptr_t, std::string>, KnownModule>>> knownModules;

/// `path` is that of the module, if it is known already.
Frame placeOf(uintptr_t address, const Module& module, std::string path = {}) {
    Dl_info info{};
    dladdr(reinterpret_cast<const void*>(address), &info);  // NOLINT(performance-no-int-to-ptr)
    if (path.empty()) path = realPathOf(module, address).value_or(info.dli_fname != nullptr ? info.dli_fname : "");
    return {demangled(info.dli_sname), "", 0, std::move(path), address - module.bias, module.buildId};
}

std::vector<Frame> bareFramesAt(uintptr_t address) {
    const Known<Module> module = moduleAt(address);
    return {module ? placeOf(address, *module) : Frame{.offset = address}};
}

std::vector<Frame> framesAt(uintptr_t address) {
    const Known<Module> module = moduleAt(address);
    if (!module) return {{.offset = address}};
    const std::pair key(module->bias, module->loadedAs + module->buildId);
    std::string path;
    std::vector<Frame> frames = knownModules->with([&](auto& all) {
        path = all[key].path;
        return all[key].framesByAddress[address];
    });
    if (!frames.empty()) return frames;

    const Frame place = placeOf(address, *module, path);
    frames = withLines(address, place, path.empty(), module->generation);
    knownModules->with([&](auto& all) {
        all[key].path = place.module;
        all[key].framesByAddress[address] = frames;
    });
    return frames;
}

bool isIn(const Frame& frame, std::initializer_list<std::string_view> libraries) {
    const std::string_view name = std::string_view(frame.module).substr(frame.module.rfind('/') + 1);
    return anyOf(libraries, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

std::vector<Frame> framesOf(const Stack& stack, std::vector<Frame> (*lookUp)(uintptr_t)) {
    const auto isInLibc = [](const Frame& frame) {
        return isIn(frame, {"libc.so", "libc-2", "libpthread", "ld-musl", "ld-linux"});
    };
    std::vector<Frame> frames;
    for (size_t index = 0; index < stack.size; ++index) {
        for (Frame& frame : lookUp(stack.addresses[index])) {
            if (!isIn(frame, {"libvkfd_preload"})) frames.push_back(std::move(frame));
        }
    }
    // The program's entry point calls libc, which calls `main`. A full stack may end anywhere.
    if (stack.size < stack.addresses.size() && frames.size() > 1 && isInLibc(frames[frames.size() - 2]))
        frames.pop_back();
    while (frames.size() > 1 && isInLibc(frames.back())) frames.pop_back();
    return frames;
}

}  // namespace

std::vector<Frame> Stack::symbolize() const { return framesOf(*this, framesAt); }

std::vector<Frame> Stack::locate() const { return framesOf(*this, bareFramesAt); }

}  // namespace vkfd
