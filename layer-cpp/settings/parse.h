#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "generated/settings.h"

namespace vkfd {

struct Assignment {
    std::string key;
    std::string value;
    /// Where the user wrote it: `vk_layer_settings.txt:3`.
    std::string place;
};

/// Our own lines of a vk_layer_settings.txt, which may be in UTF-8 or UTF-16 and have any line ends.
std::vector<Assignment> parseSettingsFile(std::string_view bytes, const std::string& path);

/// Returns what is wrong with the assignment, or an empty string. The part of a value that is wrong changes nothing.
std::string assign(Settings& settings, const Assignment& assignment);

}  // namespace vkfd
