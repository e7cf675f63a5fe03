#include "checking/text.h"

#include "base/strings.h"

namespace vkfd {

std::string Text::str() {
    evaluation_.exchangeSpoiled(wasSpoiled_);
    return std::move(text_);
}

void Text::append(std::string_view text) { text_ += text; }

void Text::append(Exact number) {
    const Exact magnitude = number < 0 ? -number : number;
    if (number < 0) text_ += '-';
    text_ += magnitude > exact(UINT64_MAX) ? "more than 2^64" : std::to_string(static_cast<uint64_t>(magnitude));
}

void Text::append(NamedValue named) {
    if (const char* name = named.nameOf(named.value)) return append(name);
    if (!named.isFlags || named.value == 0) return append(exact(named.value));

    uint64_t nameless = 0;
    const char* separator = "";
    for (const int64_t bit : bits<int64_t>(static_cast<uint64_t>(named.value))) {
        const char* name = named.nameOf(bit);
        if (name != nullptr) text_.append(std::exchange(separator, " | ")).append(name);
        if (name == nullptr) nameless |= static_cast<uint64_t>(bit);
    }
    if (nameless != 0) text_.append(separator).append(toHex(nameless));
}

void Text::append(Object object) {
    evaluation_.show(object);
    text_ += describe(evaluation_.call().named(object));
}

void Text::append(const Stack& stack) {
    std::vector<Frame> frames = stack.symbolize();
    if (frames.empty()) return append(" unknown; vkfd run records call stacks");
    text_ += describe(frames);
    evaluation_.show(std::move(frames));
}

}  // namespace vkfd
