// Programs for the test of the origin record's format.
#include <fcntl.h>

#include <fstream>
#include <iostream>
#include <sstream>

#include "harness/all.h"
#include "harness/images.h"

namespace {

void printLocks(int fd) {
    std::cout << "process " << getpid() << "\n" << std::ifstream("/proc/self/fdinfo/" + std::to_string(fd)).rdbuf();
}

int withGivenLocks() {
    const int fd = newMemoryFile(usualSize);
    std::istringstream ranges(std::getenv("LOCKS"));
    for (off_t first = 0, last = 0; ranges >> first >> last;) {
        struct flock lock {
            F_RDLCK, SEEK_SET, first, last - first + 1, 0
        };
        EXPECT(fcntl(fd, F_OFD_SETLK, &lock) == 0);
    }
    return fd;
}

}  // namespace

PROGRAM("print the locks of an export") {
    Gpu gpu;
    printLocks(exportNewMemory(gpu, {.size = 4096}));
}

PROGRAM("print the locks of an image's export") {
    quirks("dma-buf,linear-modifier");
    Gpu gpu;
    printLocks(exportImage(gpu, createWithLayout(gpu, imageInfo(), {{.rowPitch = 256}}), dmaBuf, dedicated).fd);
}

PROGRAM("import with given locks") {
    Gpu gpu;
    importMemory(gpu, withGivenLocks());
}

PROGRAM("import an image with given locks") {
    Gpu gpu;
    importImage(gpu, {withGivenLocks(), opaqueMemory, 4096},
                createImage(gpu, opaqueMemory, imageInfo(faulty ? 16 : 32)), dedicated);
}
