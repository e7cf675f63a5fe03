#pragma once

#include <optional>
#include <string>
#include <string_view>

/// The layer's own file access. It uses raw system calls, which are no cancellation points and which the preload
/// library does not see, and it keeps no descriptor open.
namespace vkfd {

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

/// Appends whole lines, which other processes' lines never tear. Returns false, with `errno` set, on failure.
bool appendLines(const std::string& path, std::string_view lines);

bool isFolder(const std::string& path);

/// Fixes a path now, as the program may change its folder later.
std::string absolutePath(const std::string& path);

/// Tells of a problem with the layer's set-up on standard error, once for each text.
void warnOnce(const std::string& problem);

}  // namespace vkfd
