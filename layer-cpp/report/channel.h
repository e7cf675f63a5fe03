#pragma once

#include <memory>
#include <span>

#include "os/held_file.h"

namespace vkfd {

/// How the layer answers `vkfd run`: a file of counters and lines, which docs/pipelines.md describes.
/// The first release of the command has only a journal, which takes findings and nothing else.
class Channel {
  public:
    static constexpr size_t headerBytes = 4096;

    /// Null outside `vkfd run`.
    static std::unique_ptr<Channel> open();

    /// The start of the file, shared by the whole run; empty if there is none.
    static std::span<uint64_t> header();
    static void count(size_t counter);

    Channel(std::string path, HeldFile::Mode mode)
        : file(std::move(path), mode), isJournal(mode == HeldFile::Mode::append) {}

    /// Adds a line that is no finding. `members` is a JSON object, and gets the kind and the process.
    void tell(std::string_view kind, std::string_view members = "{}");

    /// The same, unless this process has told just that before.
    void tellOnce(std::string_view kind, const std::string& members = "{}");

    HeldFile file;
    const bool isJournal;
};

}  // namespace vkfd
