#pragma once

#include <string_view>

#include "base/object.h"

/// registry/language/internal/use.d.ts describes each.
namespace vkfd::events {

struct SharedUse {
    std::string_view action;
    Object resource;
    Object memory;
    Object commandBuffer;
    std::string_view command;
    bool isImage;
    VkImageLayout layout;
    bool isImported;
    bool isReleased;
    bool needsAcquire;
    bool discardsForReading;
    bool outrunsWriter;
};

struct SharedTimelineSignal {
    std::string_view via;
    Object semaphore;
    uint64_t value;
    uint64_t current;
    uint64_t awaited;
    uint64_t queued;
};

}  // namespace vkfd::events
