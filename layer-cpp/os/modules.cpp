#include "os/modules.h"

#include <link.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstring>
#include <span>

#include "base/strings.h"
#include "os/files.h"
#include "os/sandbox.h"

namespace vkfd {
namespace {

constinit char programPath[PATH_MAX] = "";

std::string buildIdIn(std::string_view notes, size_t alignment) {
    const auto padded = [&](size_t size) { return (size + alignment - 1) / alignment * alignment; };
    for (ElfW(Nhdr) note{}; notes.size() >= sizeof note;) {
        std::memcpy(&note, notes.data(), sizeof note);
        const size_t start = padded(sizeof note + note.n_namesz);
        if (start + note.n_descsz > notes.size()) break;
        if (note.n_type == NT_GNU_BUILD_ID && notes.substr(sizeof note).starts_with("GNU")) {
            std::string hex;
            for (const char byte : notes.substr(start, note.n_descsz))
                hex += toHex(static_cast<uint8_t>(byte), 2).substr(2);
            return hex;
        }
        notes.remove_prefix(std::min(notes.size(), padded(start + note.n_descsz)));
    }
    return {};
}

struct Search {
    uintptr_t address;
    dl_phdr_info found;
};

/// It allocates nothing, as an exception must not unwind through the loader's lock.
int findModule(dl_phdr_info* module, size_t /*size*/, void* data) {
    auto& search = *static_cast<Search*>(data);
    for (const auto& segment : std::span(module->dlpi_phdr, module->dlpi_phnum)) {
        if (segment.p_type != PT_LOAD || search.address - module->dlpi_addr - segment.p_vaddr >= segment.p_memsz)
            continue;
        search.found = *module;
        return 1;
    }
    return 0;
}

}  // namespace

Known<Module> moduleAt(uintptr_t address) {
    Search search{address, {}};
    if (dl_iterate_phdr(findModule, &search) == 0) return unknown;
    const dl_phdr_info& found = search.found;
    Module module{found.dlpi_addr, found.dlpi_name != nullptr ? found.dlpi_name : "", ""};
    for (const auto& segment : std::span(found.dlpi_phdr, found.dlpi_phnum)) {
        if (segment.p_type != PT_NOTE || !module.buildId.empty()) continue;
        const auto* start =
            reinterpret_cast<const char*>(found.dlpi_addr + segment.p_vaddr);  // NOLINT(performance-no-int-to-ptr)
        module.buildId = buildIdIn({start, segment.p_memsz}, segment.p_align == 8 ? 8 : 4);
    }
    return module;
}

void noteProgramPath() {
    [[maybe_unused]] static const ssize_t length =
        sandbox::confines() ? 0 : readlink("/proc/self/exe", programPath, sizeof programPath - 1);
}

Known<std::string> realPathOf(const Module& module, uintptr_t address) {
    constexpr size_t maxBytes = 16 << 20;
    const std::string maps = readFile("/proc/self/maps", maxBytes).value_or("");
    // `55d0c0a00000-55d0c0a21000 r-xp 00002000 fe:01 1234 /usr/bin/program`
    for (const std::string_view line : split(maps, "\n")) {
        const size_t dash = line.find('-'), path = line.find('/');
        if (path == std::string_view::npos) continue;
        const auto first = parseInteger<uintptr_t>(line.substr(0, dash), 16);
        const auto end = parseInteger<uintptr_t>(line.substr(dash + 1, line.find(' ') - dash - 1), 16);
        if (first <= address && address < end) return std::string(line.substr(path));
    }
    return module.loadedAs.empty() && programPath[0] != '\0' ? Known<std::string>(programPath) : unknown;
}

}  // namespace vkfd
