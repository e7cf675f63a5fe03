#pragma once

#include <optional>

namespace vkfd {

/// A fact that the layer may not have. A rule that reads one that it lacks stays silent.
template <class T>
using Known = std::optional<T>;

inline constexpr std::nullopt_t unknown = std::nullopt;

/// A member of something that may itself be unknown.
template <class Whole, class Part>
Known<Part> partOf(const Known<Whole>& whole, Part Whole::*part) {
    return whole ? Known<Part>((*whole).*part) : unknown;
}

template <class Whole, class Part>
Known<Part> partOf(const Known<Whole>& whole, Known<Part> Whole::*part) {
    return whole ? (*whole).*part : unknown;
}

}  // namespace vkfd
