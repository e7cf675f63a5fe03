#pragma once

#include <sys/types.h>

#include <cstddef>
#include <functional>

int closedNumber();
int newPipe();
int newSocket();
int newDirectory();
int newEventFd();
/// It could be an opaque descriptor, but no driver here takes it.
int newNullDevice();
int newMemoryFile(size_t size);

/// From the kernel's system heap, so that Vulkan has no part in it. Only in the guest.
int newDmaBuf(size_t size);

/// Another description of the same file, as if a process without the layer had exported it. Closes `fd`.
int withoutRecord(int fd);

void sendFd(int socket, int fd);
int receiveFd(int socket);

/// Runs `body` in a forked child, which must then exit with 0.
void inChild(const std::function<void()>& body);
void expectCleanExit(pid_t child);

/// The descriptor that a child made and sent over a socket. The child has exited by the time this returns.
int fromChild(const std::function<int()>& makeFd);

/// Replaces this process with a PROGRAM case, faulty if this one is.
[[noreturn]] void execProgram(const char* name);

void limitOpenFiles(unsigned limit);
int countOpenFiles();
bool isOpen(int fd);

int numberFrom(const char* environmentVariable, int otherwise);
