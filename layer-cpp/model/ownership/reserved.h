#pragma once

#include "base/known.h"
#include "os/observer.h"
#include "report/reporter.h"

/// The numbers that imports most recently took from the program. Each is kept open on an empty file, so that nothing
/// else can get it, and any use of it is the program's mistake whatever the driver did with its own duplicate.
namespace vkfd::reserved {

struct Import {
    const char* call = "";
    Stack stack;
};

/// Takes over the number, or closes it if it cannot be reserved.
void reserve(int fd, const Import& import, Audience audience);

Known<Import> find(int fd);

/// Safe in a signal handler, where the report is put off.
void noteUse(int fd, preload::Use use, const char* call);

bool hasUnreportedUses();
void reportUses();

}  // namespace vkfd::reserved
