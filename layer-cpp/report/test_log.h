#pragma once

#include <string>
#include <string_view>

#include "os/held_file.h"

namespace vkfd {

/// The name in a line that says a test starts, or nothing. A pattern has * for the name; an empty one is that of
/// GoogleTest and those of deqp.
std::string testNameIn(std::string_view line, std::string_view pattern);

/// The last test that the file says has started. It reads only what is new since the process last asked.
std::string lastTestIn(HeldFile& log, std::string_view pattern);

}  // namespace vkfd
