#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/object.h"
#include "os/identity.h"
#include "os/stack.h"
#include "report/message.h"

namespace vkfd {

struct NamedObject {
    Object object;
    /// As the program gave it: any bytes.
    std::string name;
};

/// One broken rule.
struct Finding {
    const Message* message;
    /// That of the message, unless the finding rests on an assumption.
    Severity severity;
    const char* call;
    std::string field;
    std::string found;
    const char* fix;
    std::vector<NamedObject> objects;
    std::vector<std::vector<Frame>> stacks;
    std::shared_ptr<const DeviceIdentity> device;
};

/// `VkFence 0x5a10[frame 3]`
std::string describe(const NamedObject& named);
std::string describe(const Frame& frame);
std::string describe(const DriverIdentity& identity);

/// What a callback gets.
std::string callbackText(const Finding& finding, bool isLast);

/// What the log gets.
std::string logText(const Finding& finding, bool isLast);

/// A line of a report file; docs/formats.md describes it.
std::string reportLine(const Finding& finding, bool isLast);

}  // namespace vkfd
