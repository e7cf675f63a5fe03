#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "os/raw.h"

/// The layer's own file access. The preload library does not see it, and in a sandbox no path can be reached.
namespace vkfd {

inline constexpr int standardOutput = 1;
inline constexpr int standardError = 2;

/// Gives -1, with `errno` set, on failure.
int openOwn(const char* path, int flags);
void closeOwn(int fd);

/// Owns a descriptor, or -1.
class OwnFile {
  public:
    OwnFile(const char* path, int flags);
    OwnFile(const OwnFile&) = delete;
    OwnFile& operator=(const OwnFile&) = delete;
    ~OwnFile();

    int fd() const { return fd_; }

  private:
    int fd_;
};

/// Gives nothing, with `errno` set, if the file cannot be read or is larger than `maxBytes`.
std::optional<std::string> readFile(const char* path, size_t maxBytes);

/// Returns false, with `errno` set, on failure. Raises no signal on a broken pipe or at the file size limit.
bool writeAll(int fd, std::string_view text);

Known<Inode> inodeAt(const std::string& path);
inline bool isFile(const std::string& path) { return inodeAt(path).has_value(); }
bool isFolder(const std::string& path);

/// Fixes a path now, as the program may change its folder later.
std::string absolutePath(const std::string& path);

/// The words for a value of `errno`.
std::string errorText(int error);

}  // namespace vkfd
