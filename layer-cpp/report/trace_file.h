#pragma once

#include <memory>

#include "base/payload_name.h"
#include "report/reporter.h"

/// The process's lines in the trace; docs/formats.md describes them.
namespace vkfd::traceFile {

struct Event {
    const char* kind = nullptr;
    const char* call = nullptr;
    PayloadName payload{};
    uint64_t microseconds = 0;
    int thread = 0;
    Stack stack{};
    std::optional<int> fd = std::nullopt;
    uint64_t object = 0;
    std::optional<uint64_t> value = std::nullopt;
    std::optional<VkResult> failure = std::nullopt;
};

/// For each instance that asks for a trace. The first names the file, and the latest gives the label and the test.
void begin(std::shared_ptr<Reporter> reporter, bool seesDescriptors);

/// Whether events are wanted. Safe in a signal handler.
bool isOpen();

/// `parameters` is a JSON object, or empty.
void write(const Event& event, const std::string& parameters = {});

/// For a signal handler, which can neither lock nor allocate. The event is written with the next one, or at exit.
void writeLater(const Event& event);

void end();

}  // namespace vkfd::traceFile
