#include "settings/parse.h"

#include <algorithm>
#include <span>

#include "base/strings.h"

namespace vkfd {
namespace {

std::string fromUtf16(std::string_view bytes, bool isBigEndian) {
    const auto unitAt = [&](size_t index) -> char32_t {
        const auto first = static_cast<uint8_t>(bytes[index]);
        const auto second = static_cast<uint8_t>(bytes[index + 1]);
        return isBigEndian ? first << 8 | second : second << 8 | first;
    };
    std::string text;
    for (size_t index = 0; index + 1 < bytes.size(); index += 2) {
        char32_t character = unitAt(index);
        if ((character & 0xfc00) == 0xd800 && index + 3 < bytes.size() && (unitAt(index + 2) & 0xfc00) == 0xdc00) {
            index += 2;
            character = 0x10000 + ((character & 0x3ff) << 10 | (unitAt(index) & 0x3ff));
        }
        appendUtf8(text, character);
    }
    return text;
}

/// UTF-8 with LF line ends and plain spaces.
std::string normalized(std::string_view bytes) {
    // The file starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark.
    const bool isBig = bytes.starts_with("\xfe\xff") || (bytes.size() > 1 && bytes[0] == 0);
    const bool isLittle = bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[1] == 0);
    const std::string decoded = isBig || isLittle ? fromUtf16(bytes, isBig) : std::string(bytes);

    constexpr std::pair<std::string_view, std::string_view> replacements[] = {
        {"\r\n", "\n"}, {"\r", "\n"}, {"\xef\xbb\xbf", ""}, {"\xc2\xa0", " "}};
    std::string text;
    for (std::string_view rest = decoded; !rest.empty();) {
        const auto* match = std::find_if(std::begin(replacements), std::end(replacements),
                                         [&](const auto& pair) { return rest.starts_with(pair.first); });
        const bool isPlain = match == std::end(replacements);
        text += isPlain ? rest.substr(0, 1) : match->second;
        rest.remove_prefix(isPlain ? 1 : match->first.size());
    }
    return text;
}

/// A `#` inside a word, as in a path, starts no comment.
std::string_view withoutComment(std::string_view line) {
    return trim(line.substr(0, line.starts_with('#') ? 0 : std::min(line.find(" #"), line.find("\t#"))));
}

std::string_view withoutQuotes(std::string_view value) {
    const bool isQuoted = value.size() > 1 && value.front() == value.back() && (value[0] == '"' || value[0] == '\'');
    return isQuoted ? value.substr(1, value.size() - 2) : value;
}

bool isAnyOf(std::string_view value, std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](std::string_view word) { return equalsIgnoringCase(value, word); });
}

// Each gives what it expected, or nothing if the value was good.

std::string parseValue(std::string_view value, bool& setting) {
    const bool isTrue = isAnyOf(value, {"true", "1", "on", "yes"});
    if (!isTrue && !isAnyOf(value, {"false", "0", "off", "no"})) return "true or false";
    setting = isTrue;
    return {};
}

std::string parseValue(std::string_view value, uint32_t& setting) {
    const std::optional<uint32_t> number = parseInteger<uint32_t>(value);
    setting = number.value_or(setting);
    return number ? "" : "a whole number";
}

std::string parseValue(std::string_view value, std::string& setting) {
    setting = value;
    return {};
}

std::string parseValue(std::string_view value, std::vector<std::string>& setting) {
    const std::vector<std::string_view> items = split(value, ",; \t");
    setting.assign(items.begin(), items.end());
    return {};
}

std::string parseValue(std::string_view value, uint32_t& setting, std::span<const std::string_view> names) {
    uint32_t flags = 0;
    bool hasUnknown = false;
    for (const std::string_view item : split(value, ",;:| \t")) {
        const auto name =
            std::find_if(names.begin(), names.end(), [&](auto each) { return equalsIgnoringCase(each, item); });
        hasUnknown |= name == names.end();
        if (name != names.end()) flags |= 1u << (name - names.begin());
    }
    if (flags != 0 || !hasUnknown) setting = flags;
    if (!hasUnknown) return {};
    std::string expected = "any of";
    for (const std::string_view name : names) expected.append(" ").append(name);
    return expected;
}

}  // namespace

std::vector<Assignment> parseSettingsFile(std::string_view bytes, const std::string& path) {
    const std::string text = normalized(bytes);
    std::vector<Assignment> assignments;
    for (size_t start = 0, number = 1; start < text.size(); ++number) {
        const size_t end = std::min(text.find('\n', start), text.size());
        const std::string_view line = withoutComment(trim(std::string_view(text).substr(start, end - start)));
        start = end + 1;
        if (!equalsIgnoringCase(line.substr(0, settingsFilePrefix.size()), settingsFilePrefix)) continue;

        const std::string_view rest = line.substr(settingsFilePrefix.size());
        const size_t equals = rest.find('=');
        const std::string_view value = equals == std::string_view::npos ? "" : trim(rest.substr(equals + 1));
        assignments.push_back({std::string(trim(rest.substr(0, equals))), std::string(withoutQuotes(value)),
                               path + ":" + std::to_string(number)});
    }
    return assignments;
}

std::string assign(Settings& settings, const Assignment& assignment) {
    std::string problem = assignment.place + ": unknown setting \"" + assignment.key + "\"";
    settings.each([&](std::string_view key, auto& setting, const auto&... flagNames) {
        if (!equalsIgnoringCase(key, assignment.key)) return;
        const std::string expected = parseValue(trim(assignment.value), setting, flagNames...);
        problem = expected.empty() ? ""
                                   : assignment.place + ": unknown value \"" + assignment.value + "\" for " +
                                         std::string(key) + "; expected " + expected;
    });
    return problem;
}

}  // namespace vkfd
