#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vkfd {

std::string_view trim(std::string_view text);

/// The trimmed pieces between any of the separators, without the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

bool equalsIgnoringCase(std::string_view a, std::string_view b);

template <class Integer>
std::optional<Integer> parseInteger(std::string_view text, int base = 10) {
    Integer value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

/// `0x1f`, padded with zeros to `digits`.
std::string toHex(uint64_t value, int digits = 1);

void appendUtf8(std::string& text, char32_t character);

/// Valid UTF-8 on one line: whatever could move a terminal's cursor, and each stray byte, becomes an escape.
std::string printable(std::string_view text);

/// A JSON string, with its quotes. Each stray byte becomes U+FFFD.
std::string toJson(std::string_view text);

}  // namespace vkfd
