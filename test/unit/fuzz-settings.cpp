// The settings file, and the escaping of whatever text a program or a user gives the layer.
#include <algorithm>
#include <cstdlib>

#include "base/strings.h"
#include "settings/parse.h"

using namespace vkfd;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
    const std::string_view text(reinterpret_cast<const char*>(bytes), size);
    Settings settings;
    for (const Assignment& assignment : parseSettingsFile(text, "file")) assign(settings, assignment);

    for (const std::string& escaped : {printable(text), toJson(text)}) {
        const bool hasControl =
            std::any_of(escaped.begin(), escaped.end(), [](char byte) { return static_cast<uint8_t>(byte) < 0x20; });
        if (hasControl || printable(escaped) != escaped) std::abort();
    }
    return 0;
}
