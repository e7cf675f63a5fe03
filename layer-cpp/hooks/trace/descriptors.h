#pragma once

/// What the program does with shared descriptors outside Vulkan. Each may run in a signal handler.
namespace vkfd::hooks::trace {

void closing(unsigned first, unsigned last, const char* call);
void sending(int fd, const char* call);
void received(int fd, const char* call);
void duplicated(int fd, int duplicate, const char* call);

}  // namespace vkfd::hooks::trace
