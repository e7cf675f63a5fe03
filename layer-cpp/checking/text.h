#pragma once

#include <string>

#include "checking/builtins.h"

namespace vkfd {

/// A value of an enum or of flags, with the generated function that names it.
struct NamedValue {
    int64_t value;
    const char* (*nameOf)(int64_t);
    bool isFlags;
};

NamedValue enumName(auto value, const char* (*nameOf)(int64_t)) { return {static_cast<int64_t>(value), nameOf, false}; }
NamedValue flagNames(auto value, const char* (*nameOf)(int64_t)) { return {static_cast<int64_t>(value), nameOf, true}; }

/// Builds what a message says was found. A value that read an unknown fact prints as "unknown".
class Text {
  public:
    explicit Text(Evaluation& evaluation) : evaluation_(evaluation), wasSpoiled_(evaluation.exchangeSpoiled(false)) {}

    template <class Value>
    Text& add(const Value& value) {
        if (evaluation_.exchangeSpoiled(false)) {
            append("unknown");
        } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
            append(std::string_view(value));
        } else if constexpr (std::is_same_v<Value, bool>) {
            append(value ? "true" : "false");
        } else if constexpr (std::is_convertible_v<Value, Exact>) {
            append(exact(value));
        } else if constexpr (requires { value.begin(); }) {
            for (size_t index = 0; const auto number : value) add(index++ == 0 ? "" : ", ").add(number);
            if (count(value) == 0) append("none");
        } else {
            append(value);
        }
        return *this;
    }

    template <size_t Size>
    Text& add(const char (&literal)[Size]) {
        append(std::string_view(literal, Size - 1));
        return *this;
    }

    std::string str();

  private:
    void append(std::string_view text);
    void append(Exact number);
    void append(NamedValue named);
    void append(Object object);
    void append(const Stack& stack);

    Evaluation& evaluation_;
    /// A text inside another must not hide what the outer one has read.
    bool wasSpoiled_;
    std::string text_;
};

}  // namespace vkfd
