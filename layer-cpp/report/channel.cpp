#include "report/channel.h"

#include <atomic>
#include <cstdlib>

#include "base/json.h"
#include "os/files.h"
#include "os/once.h"
#include "report/finding.h"

namespace vkfd {
namespace {

constinit std::atomic<uint64_t*> mappedHeader = nullptr;

/// The descriptor that `vkfd run` holds open, and that its command inherits.
struct Inherited {
    std::string path;
    int fd;
    Inode inode;
};

Known<Inherited> inheritedChannel() {
    const char* variable = secure_getenv("VKFD_RUN_CHANNEL");
    const std::vector<std::string_view> parts = split(variable != nullptr ? variable : "", ":");
    if (parts.size() != 4) return unknown;
    const auto number = [&](size_t index) { return parseInteger<uint64_t>(parts[index]).value_or(0); };
    return Inherited{"/proc/" + std::to_string(number(0)) + "/fd/" + std::to_string(number(1)),
                     static_cast<int>(number(1)),
                     {number(2), number(3)}};
}

std::unique_ptr<Channel> reach(const std::string& journal) {
    const Known<Inherited> inherited = inheritedChannel();
    auto channel = std::make_unique<Channel>(journal + ".channel", HeldFile::Mode::appendToExisting);
    const Known<raw::Status> byPath = channel->file.status();
    if (!byPath && (!inherited || isFile(journal))) return std::make_unique<Channel>(journal, HeldFile::Mode::append);
    if (!inherited || (byPath && byPath->inode != inherited->inode)) return channel;

    // The process may have a temporary folder of its own, and in another namespace that id may be anyone's.
    if (!byPath && inodeAt(inherited->path) == inherited->inode)
        channel = std::make_unique<Channel>(inherited->path, HeldFile::Mode::appendToExisting);
    channel->file.fallBackOn(inherited->fd, inherited->inode);
    return channel;
}

}  // namespace

std::unique_ptr<Channel> Channel::open() {
    const char* journal = secure_getenv("VKFD_RUN_JOURNAL");
    if (journal == nullptr) return nullptr;
    std::unique_ptr<Channel> channel = reach(journal);
    if (channel->isJournal) return channel;
    if (mappedHeader == nullptr) mappedHeader = static_cast<uint64_t*>(channel->file.map(headerBytes));
    channel->tellOnce("process");
    return channel;
}

std::span<uint64_t> Channel::header() {
    uint64_t* start = mappedHeader.load(std::memory_order_acquire);
    return {start, start != nullptr ? headerBytes / sizeof(uint64_t) : 0};
}

void Channel::count(size_t counter) {
    if (counter < header().size()) std::atomic_ref(header()[counter]).fetch_add(1, std::memory_order_relaxed);
}

void Channel::tell(std::string_view kind, std::string_view members) {
    if (isJournal) return;
    file.append(mergeJson(jsonObject({{"kind", toJson(kind)}, {"process", processJson()}}), members) + "\n");
}

void Channel::tellOnce(std::string_view kind, const std::string& members) {
    if (isFirstTime(file.path() + std::string(kind) + members)) tell(kind, members);
}

}  // namespace vkfd
