#include "base/strings.h"

#include <algorithm>

namespace vkfd {
namespace {

/// Takes one character off the front. If that is no valid UTF-8, takes one byte and gives nothing.
std::optional<char32_t> takeCharacter(std::string_view& text) {
    const auto lead = static_cast<uint8_t>(text.front());
    const std::string_view rest = text.substr(1);
    text = rest;
    if (lead < 0x80) return lead;
    const size_t trailing = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (lead < 0xc2 || lead > 0xf4 || rest.size() < trailing) return std::nullopt;

    char32_t character = lead & (0x3f >> trailing);
    for (const char byte : rest.substr(0, trailing)) {
        if ((byte & 0xc0) != 0x80) return std::nullopt;
        character = character << 6 | (byte & 0x3f);
    }
    constexpr char32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const bool isSurrogate = character >= 0xd800 && character <= 0xdfff;
    if (character < smallest[trailing] || character > 0x10ffff || isSurrogate) return std::nullopt;
    text.remove_prefix(trailing);
    return character;
}

/// Control characters, line separators, and the marks that reorder text.
bool isUnprintable(char32_t c) {
    return c < 0x20 || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
}

std::string escaped(const char* prefix, char32_t value, int digits) { return prefix + toHex(value, digits).substr(2); }

}  // namespace

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const size_t first = text.find_first_not_of(blanks);
    return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    for (size_t start = 0; start < text.size();) {
        const size_t end = std::min(text.find_first_of(separators, start), text.size());
        const std::string_view piece = trim(text.substr(start, end - start));
        if (!piece.empty()) pieces.push_back(piece);
        start = end + 1;
    }
    return pieces;
}

bool equalsIgnoringCase(std::string_view a, std::string_view b) {
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [&](char x, char y) { return lower(x) == lower(y); });
}

std::string toHex(uint64_t value, int digits) {
    std::string text;
    for (; value != 0 || digits > 0; value >>= 4, --digits) text.insert(text.begin(), "0123456789abcdef"[value & 15]);
    return "0x" + text;
}

void appendUtf8(std::string& text, char32_t character) {
    const int trailing = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    constexpr char32_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    text += static_cast<char>(leads[trailing] | character >> (6 * trailing));
    for (int index = trailing - 1; index >= 0; --index)
        text += static_cast<char>(0x80 | ((character >> (6 * index)) & 0x3f));
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const auto byte = static_cast<uint8_t>(text.front());
        const std::optional<char32_t> character = takeCharacter(text);
        if (!character) {
            shown += escaped("\\x", byte, 2);
        } else if (isUnprintable(*character)) {
            shown += *character < 0x100 ? escaped("\\x", *character, 2) : escaped("\\u", *character, 4);
        } else {
            appendUtf8(shown, *character);
        }
    }
    return shown;
}

std::string toJson(std::string_view text) {
    std::string json = "\"";
    while (!text.empty()) {
        const char32_t character = takeCharacter(text).value_or(0xfffd);
        if (character == '"' || character == '\\') json += '\\';
        if (isUnprintable(character)) {
            json += character == '\n' ? "\\n" : escaped("\\u", character, 4);
        } else {
            appendUtf8(json, character);
        }
    }
    return json + '"';
}

}  // namespace vkfd
