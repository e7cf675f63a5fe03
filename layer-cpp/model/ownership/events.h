#pragma once

#include <string>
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
    bool isInSweep;
};

struct SecondClose {
    int fd;
    std::string_view exportCall;
    Stack exportStack;
    Stack firstStack;
    Stack stack;
};

struct OpenDescriptors {
    size_t count;
    std::vector<int> examples;
    std::string_view madeBy;
    Stack stack;
    bool fromFailedImport;
    bool mayBeStrayNumbers;
    bool atExit;
    uint64_t openFileLimit;
    bool mayHaveOtherOwner;
};

struct LiveImports {
    size_t count;
    std::string_view madeBy;
    Stack stack;
    uint64_t openFileLimit;
    size_t openCount;
    uint64_t percentOfLimit;
    size_t percentShareable;
    size_t shareablePerImport;
    std::string openKinds;
};

struct ObjectsLeft {
    size_t count;
    Object oldest;
    bool areImports;
    std::string_view sharedBy;
    Stack stack;
};

struct ImporterDestroyed {
    Object object;
    int fd;
    bool isStillOpen;
};

}  // namespace vkfd::events
