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

/// What is known of a broken rule before anything is spent on words.
struct Occurrence {
    const Message& message;
    Severity severity;
    const char* call;
    const DeviceIdentity* device;
};

struct TestCount {
    std::string test;
    uint64_t count;
};

struct FindingStack {
    std::vector<Frame> frames;
    /// Such as "called at", for a stack that the rule's own words do not show; else null.
    const char* heading = nullptr;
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
    std::vector<NamedObject> objects{};
    std::vector<FindingStack> stacks{};
    std::shared_ptr<const DeviceIdentity> device{};
    /// What ties it to the events of a trace.
    std::string payload{};
    /// A JSON object, or empty.
    std::string exporterJson{};
    uint64_t microseconds = 0;
    std::string label{};
    std::string test{};
    /// How many findings this one stands for.
    uint64_t count = 1;
    std::vector<TestCount> repeatedIn{};
};

/// `VkFence 0x5a10[frame 3]`
std::string describe(const NamedObject& named);
std::string describe(const Frame& frame);
std::string describe(const std::vector<Frame>& frames);
std::string describe(const Uuid& uuid);
std::string describe(const DriverIdentity& identity);

/// What a callback gets.
std::string callbackText(const Finding& finding, bool isLast);

/// What the log gets.
std::string logText(const Finding& finding, bool isLast);

/// A line of a report file; docs/formats.md describes it.
std::string reportJson(const Finding& finding, bool isLast);
std::string frameJson(const Frame& frame);
std::string processJson();

}  // namespace vkfd
