#pragma once

#include "base/function_ref.h"
#include "base/payload_name.h"

/// The descriptors that the trace follows, by number. All of it is safe in a signal handler.
namespace vkfd::followed {

/// The program holds it from now on.
void add(int fd, PayloadName payload);

/// The program no longer holds it, so a `close` of that number is no event.
void release(int fd);

/// No payload unless the program holds it.
PayloadName find(int fd);

/// The payload that the number last stood for, whatever has become of it.
PayloadName recall(int fd);

/// Whether the program may hold any of these numbers. It is quick enough for every `close` of the process.
bool mayHoldAny(unsigned first, unsigned last);

/// `onRemoved` gets each that the program held.
void remove(unsigned first, unsigned last, FunctionRef<void(int fd, PayloadName payload)> onRemoved);

}  // namespace vkfd::followed
