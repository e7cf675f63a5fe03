#pragma once

#include <cstdint>

/// How the preload library tells the layer what the program does with descriptors.
namespace vkfd::preload {

enum class Use : uint8_t { closed, duplicated, sent };

/// Each is called before the system call, and possibly in a signal handler or in the child of `vfork`.
struct Observer {
    void (*onUse)(int fd, Use use, const char* call);
    /// The numbers are closed wholesale, or made to refer to something else, whoever held them.
    void (*onOverwrite)(unsigned first, unsigned last);
};

/// The number changes with `Observer`, so that libraries of different releases ignore each other.
inline constexpr const char* attachSymbol = "vkfd_preload_attach_1";
using Attach = void (*)(const Observer* observer);

/// The same for the trace, which follows descriptors that the layer has not seen before.
struct Tracer {
    /// These two come before the system call.
    void (*onClose)(unsigned first, unsigned last, const char* call);
    void (*onSend)(int fd, const char* call);
    /// These two come after it, and only if it succeeded.
    void (*onReceive)(int fd, const char* call);
    void (*onDuplicate)(int fd, int duplicate, const char* call);
};

inline constexpr const char* attachTracerSymbol = "vkfd_preload_trace_1";
using AttachTracer = void (*)(const Tracer* tracer);

}  // namespace vkfd::preload
