#pragma once

#include <string>

namespace vkfd {

/// Whether this process is asked about this text for the first time. A forked child starts afresh.
bool isFirstTime(const std::string& text);

/// Tells of a problem with the layer's set-up on standard error, once for each text.
void warnOnce(const std::string& problem);

}  // namespace vkfd
