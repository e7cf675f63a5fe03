// Turns a stack's addresses into modules, functions and lines.
#include <dlfcn.h>

#include <map>
#include <span>

#include "base/guarded.h"
#include "base/lists.h"
#include "os/debug_information.h"

namespace vkfd {
namespace {

/// What is known of a module so far. Another may be loaded at its address later, so that is not all of the key.
struct KnownModule {
    std::string path;
    Known<DebugInformation> debugInformation;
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

std::vector<Frame> bareFramesAt(uintptr_t address, const Module& module) { return {placeOf(address, module)}; }

std::vector<Frame> framesAt(uintptr_t address, const Module& module) {
    const std::pair key(module.bias, module.loadedAs + module.buildId);
    std::string path;
    std::vector<Frame> frames = knownModules->with([&](auto& all) {
        path = all[key].path;
        return all[key].framesByAddress[address];
    });
    if (!frames.empty()) return frames;

    const Frame place = placeOf(address, module, path);
    const DebugInformation debugInformation = knownModules->with([&](auto& all) {
        KnownModule& known = all[key];
        known.path = place.module;
        return known.debugInformation ? *known.debugInformation : known.debugInformation.emplace(module, known.path);
    });
    frames = debugInformation.framesAt(address, place);
    knownModules->with([&](auto& all) { all[key].framesByAddress[address] = frames; });
    return frames;
}

struct Return {
    uintptr_t address;
    Known<Module> module;

    bool isIn(std::initializer_list<std::string_view> libraries) const {
        if (!module) return false;
        const std::string_view name = std::string_view(module->loadedAs).substr(module->loadedAs.rfind('/') + 1);
        return anyOf(libraries, [&](std::string_view prefix) { return name.starts_with(prefix); });
    }

    bool isInLibc() const { return isIn({"libc.so", "libc-2", "libpthread", "ld-musl", "ld-linux"}); }
};

/// Decided before any is looked up, so that nothing is read for the others.
std::vector<Return> returnsToShow(const Stack& stack) {
    std::vector<Return> shown;
    for (const uintptr_t address : std::span(stack.addresses).first(stack.size)) {
        Return each{address, moduleAt(address)};
        if (!each.isIn({"libvkfd_preload"})) shown.push_back(std::move(each));
    }
    // The program's entry point calls libc, which calls `main`. A full stack may end anywhere.
    if (stack.size < stack.addresses.size() && shown.size() > 1 && shown[shown.size() - 2].isInLibc()) shown.pop_back();
    while (shown.size() > 1 && shown.back().isInLibc()) shown.pop_back();
    return shown;
}

std::vector<Frame> framesOf(const Stack& stack, std::vector<Frame> (*lookUp)(uintptr_t, const Module&)) {
    std::vector<Frame> frames;
    for (const auto& [address, module] : returnsToShow(stack)) {
        const std::vector<Frame> found = module ? lookUp(address, *module) : std::vector{Frame{.offset = address}};
        frames.insert(frames.end(), found.begin(), found.end());
    }
    return frames;
}

}  // namespace

std::vector<Frame> Stack::symbolize() const { return framesOf(*this, framesAt); }

std::vector<Frame> Stack::locate() const { return framesOf(*this, bareFramesAt); }

}  // namespace vkfd
