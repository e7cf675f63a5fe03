#include "os/access_mode.h"

#include <fcntl.h>

#include "os/sandbox.h"

namespace vkfd {

Known<bool> isReadOnly(int fd) {
    const int flags = sandbox::confines() ? -1 : fcntl(fd, F_GETFL);
    return flags >= 0 ? Known<bool>((flags & O_ACCMODE) == O_RDONLY) : unknown;
}

}  // namespace vkfd
