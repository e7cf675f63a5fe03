#include "report/test_log.h"

#include "base/strings.h"

namespace vkfd {
namespace {

/// One for the process, as a runner may make an instance for each test.
struct Progress {
    Inode inode;
    uint64_t offset = 0;
    std::string test;
};

Immortal<Guarded<Progress>> sharedProgress;

std::string withoutColours(std::string_view line) {
    std::string plain;
    for (size_t escape = line.find("\x1b["); escape != std::string_view::npos; escape = line.find("\x1b[")) {
        plain += line.substr(0, escape);
        line.remove_prefix(std::min(line.find('m', escape), line.size() - 1) + 1);
    }
    return plain += line;
}

std::string_view match(std::string_view line, std::string_view pattern) {
    const size_t star = std::min(pattern.find('*'), pattern.size());
    const std::string_view before = pattern.substr(0, star), after = pattern.substr(std::min(star + 1, pattern.size()));
    const size_t start = line.find(before);
    if (start == std::string_view::npos) return {};
    line.remove_prefix(start + before.size());
    const size_t end = after.empty() ? line.size() : line.rfind(after);
    return end != std::string_view::npos ? trim(line.substr(0, end)) : std::string_view();
}

}  // namespace

std::string testNameIn(std::string_view line, std::string_view pattern) {
    constexpr size_t maxNameBytes = 1024;
    const std::string plain = withoutColours(line);
    if (!pattern.empty()) return std::string(match(plain, pattern).substr(0, maxNameBytes));
    for (const std::string_view usual : {"[ RUN      ] *", "Test case '*'..", "#beginTestCaseResult *"}) {
        if (const std::string_view name = match(plain, usual); !name.empty())
            return std::string(name.substr(0, maxNameBytes));
    }
    return {};
}

std::string lastTestIn(HeldFile& log, std::string_view pattern) {
    constexpr size_t chunkBytes = 64 << 10;
    const Known<raw::Status> status = log.status();
    if (!status) return {};
    Progress progress = sharedProgress->with([](const Progress& shared) { return shared; });
    if (progress.inode != status->inode || progress.offset > status->size) progress = {status->inode, 0, ""};
    if (progress.offset == status->size) return progress.test;

    while (progress.offset < status->size) {
        const std::string chunk = log.read(progress.offset, chunkBytes);
        const size_t wholeLines = chunk.rfind('\n') + 1;
        for (const std::string_view line : split(std::string_view(chunk).substr(0, wholeLines), "\n")) {
            if (std::string name = testNameIn(line, pattern); !name.empty()) progress.test = std::move(name);
        }
        // A line that is still being written is read again next time, and an endless one is passed over.
        if (wholeLines == 0 && chunk.size() < chunkBytes) break;
        progress.offset += wholeLines != 0 ? wholeLines : chunkBytes;
    }
    sharedProgress->with([&](Progress& shared) { shared = progress; });
    return progress.test;
}

}  // namespace vkfd
