#include "settings/load.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "base/chain.h"
#include "base/guarded.h"
#include "base/strings.h"
#include "os/files.h"
#include "os/once.h"
#include "os/process.h"
#include "os/sandbox.h"
#include "settings/parse.h"

namespace vkfd {
namespace {

// VK_EXT_layer_settings is newer than the oldest headers that the layer builds with.
constexpr auto layerSettingsSType = static_cast<VkStructureType>(1000496000);
enum class ValueKind : uint32_t { bool32, int32, int64, uint32, uint64, float32, float64, string };

struct LayerSetting {
    const char* layer;
    const char* key;
    ValueKind kind;
    uint32_t count;
    const void* values;
};

struct LayerSettingsCreateInfo {
    VkStructureType sType;
    const void* pNext;
    uint32_t count;
    const LayerSetting* settings;
};

template <class Value>
std::string joinedValues(const LayerSetting& setting) {
    std::string text;
    for (const Value& value : elements(static_cast<const Value*>(setting.values), setting.count)) {
        if (!text.empty()) text += ',';
        if constexpr (std::is_pointer_v<Value>) {
            text += value != nullptr ? value : "";
        } else {
            text += std::to_string(value);
        }
    }
    return text;
}

std::string valueText(const LayerSetting& setting) {
    switch (setting.kind) {
        case ValueKind::bool32:
        case ValueKind::uint32:
            return joinedValues<uint32_t>(setting);
        case ValueKind::int32:
            return joinedValues<int32_t>(setting);
        case ValueKind::int64:
            return joinedValues<int64_t>(setting);
        case ValueKind::uint64:
            return joinedValues<uint64_t>(setting);
        case ValueKind::string:
            return joinedValues<const char*>(setting);
        default:
            return "a floating-point number";
    }
}

std::vector<Assignment> fromCreateInfo(const VkInstanceCreateInfo& info) {
    std::vector<Assignment> assignments;
    for (const VkBaseInStructure& link : Chain(info.pNext)) {
        if (link.sType != layerSettingsSType) continue;
        LayerSettingsCreateInfo given{};
        std::memcpy(&given, &link, sizeof given);
        for (const LayerSetting& setting : elements(given.settings, given.count)) {
            if (setting.layer == nullptr || setting.key == nullptr || setting.layer != layerName) continue;
            assignments.push_back({setting.key, valueText(setting), "VK_EXT_layer_settings"});
        }
    }
    return assignments;
}

std::string variable(const char* name) {
    const char* value = secure_getenv(name);
    return value != nullptr ? value : "";
}

std::vector<std::string> settingsFileCandidates() {
    const std::string name = "vk_layer_settings.txt";
    const std::string dataHome = variable("XDG_DATA_HOME");
    std::vector<std::string> paths{(dataHome.empty() ? variable("HOME") + "/.local/share" : dataHome) +
                                   "/vulkan/settings.d/" + name};
    if (const std::string given = variable("VK_LAYER_SETTINGS_PATH"); !given.empty()) {
        paths.push_back(isFolder(given) ? given + "/" + name : given);
    }
    paths.push_back(name);
    return paths;
}

std::vector<Assignment> readSettingsFile() {
    constexpr size_t maxBytes = 4 << 20;
    for (const std::string& path : settingsFileCandidates()) {
        if (const auto bytes = readFile(path.c_str(), maxBytes)) return parseSettingsFile(*bytes, path);
        if (errno != ENOENT && errno != ENOTDIR) warnOnce(path + ": cannot read it: " + errorText(errno));
    }
    return {};
}

Immortal<Guarded<std::vector<Assignment>>> lastReadFromFile;

/// An instance that is made inside a sandbox gets what the one before it read.
std::vector<Assignment> fromFile() {
    if (sandbox::confines()) return lastReadFromFile->with([](const auto& last) { return last; });
    const std::vector<Assignment> read = readSettingsFile();
    return lastReadFromFile->with([&](auto& last) { return last = read; });
}

std::vector<Assignment> fromEnvironment() {
    std::vector<Assignment> assignments;
    for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
        const std::string_view text = *entry;
        if (!equalsIgnoringCase(text.substr(0, environmentPrefix.size()), environmentPrefix)) continue;
        const std::string_view name = text.substr(0, text.find('='));
        // An empty variable is how shells and CI systems say "not set".
        if (name.size() + 1 >= text.size()) continue;
        assignments.push_back({std::string(name.substr(environmentPrefix.size())),
                               std::string(text.substr(name.size() + 1)), std::string(name)});
    }
    return assignments;
}

}  // namespace

Settings loadSettings(const VkInstanceCreateInfo& info) {
    Settings settings;
    const auto apply = [&](const std::vector<Assignment>& assignments) {
        for (const Assignment& assignment : assignments) {
            if (const std::string problem = assign(settings, assignment); !problem.empty()) warnOnce(problem);
        }
    };
    // These may come from a newer command, and name settings that this layer lacks.
    for (const Assignment& preset : parseSettingsFile(variable("VKFD_RUN_DEFAULTS"), "vkfd run"))
        assign(settings, preset);
    apply(fromCreateInfo(info));
    // Settings name files to write, so a set-uid program takes none from its caller.
    if (!isPrivileged()) {
        apply(fromFile());
        apply(fromEnvironment());
    }
    return settings;
}

}  // namespace vkfd
