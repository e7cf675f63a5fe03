#pragma once

#include <unordered_map>
#include <vector>

#include "model/use/mark.h"
#include "model/use/step.h"

namespace vkfd::usage {

/// A view of a shared image.
struct View {
    uint64_t image = 0;
    bool isStencilOnly = false;
};

/// Whether a render pass begins with what is in an attachment.
struct Loads {
    bool colorOrDepth = false;
    bool stencil = false;

    Action actionOn(const View& view) const {
        return (view.isStencilOnly ? stencil : colorOrDepth) ? Action::load : Action::write;
    }
};

/// A value whose handle passes `Mark::mayBeShared`.
template <class Value>
struct Marked {
    Marked(uint64_t id, Value marked) : mark(id), value(std::move(marked)) {}

    Mark mark;
    Value value;
};

/// What leads from the beginning of a render pass to shared images.
struct Attachments {
    std::unordered_map<uint64_t, Marked<View>> views;
    /// Only those that have a shared image. Each has the handles of all its views.
    std::unordered_map<uint64_t, Marked<std::vector<uint64_t>>> framebuffers;
    std::unordered_map<uint64_t, std::vector<Loads>> renderPasses;
};

}  // namespace vkfd::usage
