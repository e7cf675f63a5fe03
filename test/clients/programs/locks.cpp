// Programs for the test of the origin record's format.
#include <fcntl.h>

#include <fstream>
#include <iostream>
#include <sstream>

#include "harness/all.h"

PROGRAM("print the locks of an export") {
    Gpu gpu;
    std::cout << std::ifstream("/proc/self/fdinfo/" + std::to_string(exportNewMemory(gpu, {.size = 4096}))).rdbuf();
}

PROGRAM("import with given locks") {
    const int fd = newMemoryFile(usualSize);
    std::istringstream ranges(std::getenv("LOCKS"));
    for (off_t first = 0, last = 0; ranges >> first >> last;) {
        struct flock lock {
            F_RDLCK, SEEK_SET, first, last - first + 1, 0
        };
        EXPECT(fcntl(fd, F_OFD_SETLK, &lock) == 0);
    }
    Gpu gpu;
    importMemory(gpu, fd);
}
