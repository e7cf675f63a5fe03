#pragma once

#include <string_view>
#include <vector>

#include "base/object.h"
#include "os/stack.h"

/// registry/language/ describes each.
namespace vkfd::events {

struct DescriptorUse {
    int fd;
    std::string_view action;
    Stack stack;
    std::string_view importCall;
    Stack importStack;
};

struct OpenDescriptors {
    size_t count;
    std::vector<int> examples;
    std::string_view madeBy;
    Stack stack;
    bool fromFailedImport;
    bool atExit;
    uint64_t openFileLimit;
    bool mayHaveOtherOwner;
};

struct ImporterDestroyed {
    Object object;
    int fd;
    bool isStillOpen;
};

}  // namespace vkfd::events
