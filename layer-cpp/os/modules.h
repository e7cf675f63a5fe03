#pragma once

#include <cstdint>
#include <string>

#include "base/known.h"

namespace vkfd {

/// The program, or a library that it has loaded.
struct Module {
    /// What the addresses in its file are moved by.
    uintptr_t bias = 0;
    /// As it was asked for; empty for the program.
    std::string loadedAs;
    /// In hexadecimal, or empty.
    std::string buildId;
};

Known<Module> moduleAt(uintptr_t address);

/// The path of the module that is at the address, with no link in it.
Known<std::string> realPathOf(const Module& module, uintptr_t address);

/// The program has no name but the one that it was called by, so its path is noted before a sandbox can hide it.
void noteProgramPath();

}  // namespace vkfd
