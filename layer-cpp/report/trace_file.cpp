#include "report/trace_file.h"

#include <cerrno>
#include <map>

#include "base/json.h"
#include "generated/names.h"
#include "os/files.h"
#include "os/process.h"
#include "os/tracing.h"

namespace vkfd::traceFile {
namespace {

/// Lines that go out in one write. Events are many, so this appends in place where `jsonObject` would allocate.
class Lines {
  public:
    Lines& begin(const char* kind, const std::string& process) {
        text_.append(R"({"version":1,"kind":")").append(kind) += '"';
        return word("process", process);
    }

    Lines& json(const char* name, std::string_view value) {
        text_.append(",\"").append(name).append("\":").append(value);
        return *this;
    }

    /// Our own text, which needs no escapes.
    Lines& word(const char* name, std::string_view value) {
        json(name, "\"").text_.append(value) += '"';
        return *this;
    }

    Lines& number(const char* name, auto value) {
        char digits[24];
        return json(name, {digits, std::to_chars(std::begin(digits), std::end(digits), value).ptr});
    }

    void end() { text_ += "}\n"; }
    void clear() { text_.clear(); }
    const std::string& text() const { return text_; }

  private:
    std::string text_;
};

/// Why the trace has ended, or empty.
using Ending = std::string;

class Writer {
  public:
    /// Hands back what it does not keep, which must not be destroyed under a lock.
    void adopt(std::unique_ptr<HeldFile>& file, std::shared_ptr<Reporter>& latest, bool seesDescriptors) {
        if (file_ == nullptr) {
            file_.swap(file);
            limit_ = uint64_t{latest->settings().traceLimit} << 20;
        }
        reporter.swap(latest);
        seesDescriptors_ = seesDescriptors;
    }

    bool hasBegun() const { return !process_.empty() && forkDepth_ == forkDepth(); }
    bool knows(const Stack& stack) const { return hasBegun() && sites_.contains(stack.addresses); }

    /// The child of a fork is a process of its own, and knows none of its parent's numbers.
    Ending introduce(uint64_t microseconds) {
        if (hasBegun()) return {};
        if (isFull(file_->size().value_or(0))) return endingAtLimit();
        process_ = toHex(tracing::uniqueNumber() >> 16).substr(2);
        forkDepth_ = forkDepth();
        sites_.clear();
        parameters_.clear();
        lines_.clear();
        begin("process").number("time", microseconds).number("pid", processId()).json("name", toJson(processName()));
        lines_.json("seesDescriptors", seesDescriptors_ ? "true" : "false").end();
        return flush();
    }

    /// `frames` are needed only for a stack that it does not know.
    Ending write(const Event& event, const std::string& frames, const std::string& parameters,
                 const std::string& test) {
        if (Ending ending = introduce(event.microseconds); !ending.empty()) return ending;
        lines_.clear();
        const size_t site = numberOf(sites_, event.stack.addresses, "site", "frames", frames);
        const size_t described =
            parameters.empty() ? 0 : numberOf(parameters_, parameters, "parameters", "values", parameters);

        begin(event.kind).number("time", event.microseconds).number("thread", event.thread).word("call", event.call);
        lines_.word("payload", event.payload.text()).number("site", site);
        if (described != 0) lines_.number("parameters", described);
        if (event.fd) lines_.number("fd", *event.fd);
        if (event.object != 0) lines_.word("object", toHex(event.object));
        if (event.value) lines_.word("value", std::to_string(*event.value));
        if (event.failure) {
            const char* name = names::VkResult(*event.failure);
            lines_.word("failure", name != nullptr ? name : std::to_string(*event.failure));
        }
        if (const std::string& label = reporter->settings().label; !label.empty()) lines_.json("label", toJson(label));
        if (!test.empty()) lines_.json("test", toJson(test));
        lines_.end();
        return flush();
    }

    Ending exit() {
        if (!hasBegun()) return {};
        lines_.clear();
        begin("exit").number("time", microsecondsNow()).end();
        return flush();
    }

    std::shared_ptr<Reporter> reporter;

  private:
    Lines& begin(const char* kind) { return lines_.begin(kind, process_); }
    bool isFull(uint64_t size) const { return limit_ != 0 && size >= limit_; }
    Ending endingAtLimit() const { return "it has reached trace_limit, " + std::to_string(limit_ >> 20) + " MiB"; }

    /// What repeats is written once, in a line of its own, and then goes by a number.
    size_t numberOf(auto& known, const auto& key, const char* kind, const char* member, const std::string& json) {
        const auto [position, isNew] = known.try_emplace(key, known.size() + 1);
        if (isNew) begin(kind).number(kind, position->second).json(member, json).end();
        return position->second;
    }

    Ending flush() {
        const Known<uint64_t> sizeBefore = file_->appendAtOnce(lines_.text());
        if (!sizeBefore) return file_->path() + " cannot be written: " + errorText(errno);
        if (!isFull(*sizeBefore + lines_.text().size())) return {};
        lines_.clear();
        begin("limit").number("time", microsecondsNow()).number("bytes", limit_).end();
        file_->appendAtOnce(lines_.text());
        return endingAtLimit();
    }

    std::unique_ptr<HeldFile> file_;
    uint64_t limit_ = 0;
    bool seesDescriptors_ = false;
    std::string process_;
    unsigned forkDepth_ = 0;
    std::map<decltype(Stack::addresses), size_t> sites_;
    std::unordered_map<std::string, size_t> parameters_;
    Lines lines_;
};

Immortal<Guarded<Writer>> writer;

enum class Phase : uint8_t { off, open, ended };
constinit std::atomic<Phase> phase = Phase::off;

std::shared_ptr<Reporter> latestReporter() {
    return writer->with([](const Writer& state) { return state.reporter; });
}

/// Runs one step of the writer, unless the trace has ended.
void step(const auto& work) {
    const Ending ending = writer->with([&](Writer& state) {
        Ending result = isOpen() ? work(state) : Ending();
        if (!result.empty()) phase = Phase::ended;
        return result;
    });
    if (!ending.empty()) latestReporter()->notice("the trace ends here", ending);
}

void writeNow(const Event& event, const std::string& parameters) {
    const auto [reporter, isKnown] =
        writer->with([&](const Writer& state) { return std::pair(state.reporter, state.knows(event.stack)); });
    // Outside the lock: this reads files, and the preload library sees them closed.
    const std::string frames = isKnown ? "[]" : jsonList(event.stack.symbolize(), frameJson);
    const std::string test = reporter->currentTest();
    step([&](Writer& state) { return state.write(event, frames, parameters, test); });
}

struct Postponed {
    enum class State : uint8_t { free, busy, full };

    bool claim(State expected) { return state.compare_exchange_strong(expected, State::busy); }

    std::atomic<State> state = State::free;
    unsigned forkDepth = 0;
    Event event;
};

constinit std::array<Postponed, 32> postponed{};
constinit std::atomic<bool> hasPostponed = false;

void writePostponed() {
    if (!hasPostponed.load(std::memory_order_relaxed) || !hasPostponed.exchange(false)) return;
    for (Postponed& slot : postponed) {
        if (!slot.claim(Postponed::State::full)) continue;
        const Event event = slot.event;
        const bool isOurs = slot.forkDepth == forkDepth();
        slot.state = Postponed::State::free;
        if (isOurs) writeNow(event, {});
    }
}

}  // namespace

void begin(std::shared_ptr<Reporter> reporter, bool seesDescriptors) {
    auto file = phase == Phase::off
                    ? std::make_unique<HeldFile>(reporter->settings().traceFilename, HeldFile::Mode::append)
                    : nullptr;
    writer->with([&](Writer& state) {
        state.adopt(file, reporter, seesDescriptors);
        if (phase == Phase::off) phase = Phase::open;
    });
    step([](Writer& state) { return state.introduce(microsecondsNow()); });
}

bool isOpen() { return phase == Phase::open; }

void write(const Event& event, const std::string& parameters) {
    if (!isOpen()) return;
    writePostponed();
    writeNow(event, parameters);
}

void writeLater(const Event& event) {
    for (Postponed& slot : postponed) {
        if (!slot.claim(Postponed::State::free)) continue;
        slot.event = event;
        slot.forkDepth = forkDepth();
        slot.state = Postponed::State::full;
        hasPostponed = true;
        return;
    }
}

void end() {
    if (!isOpen()) return;
    writePostponed();
    step([](Writer& state) { return state.exit(); });
}

}  // namespace vkfd::traceFile
