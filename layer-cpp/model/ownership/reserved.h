#pragma once

#include "base/known.h"
#include "model/ownership/events.h"
#include "os/observer.h"
#include "report/reporter.h"

/// The numbers that imports most recently took from the program. Each is kept open on an empty file, so that nothing
/// else can get it, and any use of it is the program's mistake whatever the driver did with its own duplicate.
namespace vkfd::reserved {

struct Import {
    const char* call = "";
    Stack stack;
};

struct Misuse {
    events::DescriptorUse event;
    /// The function of libc.
    const char* call;
    Audience audience;
};

/// Takes over the number, or closes it if it cannot be reserved. Gives what was still untold of the oldest, which ends.
Known<Misuse> reserve(int fd, const Import& import, Audience audience);

Known<Import> find(int fd);

/// Safe in a signal handler. True if this is a misuse and the thread is in none, so that it can be reported now.
bool noteUse(int fd, preload::Use use, const char* call);

bool hasUnreportedUses();
std::vector<Misuse> takeMisuses();

}  // namespace vkfd::reserved
