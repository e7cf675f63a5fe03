#pragma once

#include "base/known.h"
#include "model/ownership/events.h"
#include "model/ownership/misuse.h"
#include "os/observer.h"

/// The numbers that imports most recently took from the program. Each is kept open on an empty file, so that nothing
/// else can get it, and any use of it is the program's mistake whatever the driver did with its own duplicate.
namespace vkfd::reserved {

struct Import {
    const char* call = "";
    Stack stack;
};

using UseAfterImport = Misuse<events::DescriptorUse>;

/// Takes over the number, or closes it if it cannot be reserved. Gives what was still untold of the oldest, which ends.
Known<UseAfterImport> reserve(int fd, const Import& import, Audience audience);

Known<Import> find(int fd);

/// Without asking the kernel whether it still does. These two are safe in a signal handler.
bool holds(int fd);

/// True if this is a misuse and the thread is in no handler, so that it can be reported now.
bool noteUse(int fd, preload::Use use, const char* call, bool isInSweep);

std::vector<UseAfterImport> takeMisuses();

}  // namespace vkfd::reserved
