#pragma once

#include "base/object.h"

/// How shared buffers and images are used: what command buffers do with them, and who has their contents.
namespace vkfd::usage {

enum class Action : uint8_t {
    none,
    /// A transfer reads it.
    read,
    /// A render pass keeps what is in the attachment.
    load,
    /// A barrier makes it ready to be read, and for nothing else.
    prepareRead,
    /// It is written, or discarded in order to be; or from here on the layer cannot tell.
    write,
    acquire,
    release,
};

/// What one command does with one shared resource.
struct Step {
    Object resource;
    Action action = Action::none;
    /// Of an image, after a barrier.
    VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;
    /// For an acquire: it is from UNDEFINED into a layout that can only be read.
    bool discardsForReading = false;
    /// For an acquire: what the layer does not follow may go on to write it.
    bool leadsToUnseenWrites = false;
    /// For an acquire: it waits for an event, which the host may set when the writer is done.
    bool waitsForEvent = false;
    const char* command = "";
    uint64_t commandBuffer = 0;
};

}  // namespace vkfd::usage
