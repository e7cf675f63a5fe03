#pragma once

#include <string>
#include <string_view>

#include "base/guarded.h"
#include "os/raw.h"

namespace vkfd {

/// A file that is opened early and kept, since the process may later be unable to open any. If the program closes the
/// descriptor or deletes the file, it is opened again where that can be done. Failures leave their cause in `errno`.
class HeldFile {
  public:
    enum class Mode : uint8_t { append, appendToExisting, read };

    HeldFile(std::string path, Mode mode);
    HeldFile(const HeldFile&) = delete;
    HeldFile& operator=(const HeldFile&) = delete;
    ~HeldFile();

    /// A descriptor of the same file that the process was given, to fall back on while it still refers to `inode`.
    void fallBackOn(int fd, Inode inode);

    const std::string& path() const { return path_; }
    Known<raw::Status> status();
    Known<uint64_t> size() { return partOf(status(), &raw::Status::size); }

    /// Whole lines, which other processes' lines never tear. It first ends a line that a dying writer left open.
    bool append(std::string_view lines);

    /// The same in two system calls, without that mending. Gives the size of the file before.
    Known<uint64_t> appendAtOnce(std::string_view lines);

    /// Fewer bytes at the end of the file, and none on failure.
    std::string read(uint64_t offset, size_t maxBytes);

    /// The start of the file, shared and for good; or null.
    void* map(size_t size);

    /// From now on it is open only during each use, unless a sandbox would then keep it closed.
    void letGo();

  private:
    struct Descriptor {
        int fd = -1;
        Inode inode;

        Known<raw::Status> statusIfValid() const;
    };

    struct State {
        Descriptor own;
        Descriptor inherited;
        bool isKept = true;
        bool mayRaiseSignals = true;
    };

    Known<raw::Status> ensureOpen(State& state) const;
    template <class Result>
    Result use(const auto& work);

    const std::string path_;
    const Mode mode_;
    Guarded<State> state_;
};

}  // namespace vkfd
