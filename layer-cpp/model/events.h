#pragma once

#include <span>
#include <string_view>

#include "base/object.h"
#include "os/stack.h"

/// registry/language/internal.d.ts describes each.
namespace vkfd::facts {

struct ConcurrentUse {
    Object object;
    std::string_view otherCall;
    bool isExclusive;
    bool otherIsExclusive;
};

struct DescriptorUse {
    int fd;
    std::string_view action;
    Stack stack;
    std::string_view importCall;
    Stack importStack;
};

struct OpenDescriptors {
    size_t count;
    std::span<const int> examples;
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

}  // namespace vkfd::facts
