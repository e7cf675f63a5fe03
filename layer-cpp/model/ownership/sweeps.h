#pragma once

#include <cstdint>

/// Tells a loop that closes every number, open or not, from closes that each mean one descriptor.
namespace vkfd::sweeps {

/// Closes that are each near the one before. It may prove to be a sweep only some closes after it began.
struct Run {
    uint64_t number = 0;
    bool beginsHere = false;
    bool isSweep = false;
};

/// Before the close. `isVulkans` if the number is an export's or an import's. Safe in a signal handler.
Run noteClose(int fd, bool isVulkans);

/// The program has done something else.
void endRun();

}  // namespace vkfd::sweeps
