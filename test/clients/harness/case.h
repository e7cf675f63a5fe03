#pragma once

// The cases of the client program. `client --list` describes them, and test/layer/ runs each in a process of its own.

#include <functional>
#include <string>

/// Where a case runs, and how.
enum Where : unsigned {
    lavapipe = 1 << 0,
    swiftShader = 1 << 1,
    /// lavapipe 25, under a kernel that gives it dma-bufs and sync files.
    guest = 1 << 2,
    testDriver = 1 << 3,
    /// The test driver, with real dma-bufs to import.
    guestTestDriver = 1 << 4,
    /// Mesa's real drivers in the guest, on a played chip: work finishes at once, and contents are not shared.
    radv = 1 << 5,
    nvk = 1 << 6,
    /// With the preload library and track_ownership, as under `vkfd run`.
    underRun = 1 << 7,
    /// Only with the layer alone: it passes over what `vkfd run` would rightly report, or depends on numbers.
    alone = 1 << 8,
    /// It also runs under ThreadSanitizer, on the test driver, which must be among its rigs.
    threaded = 1 << 9,
};

/// True in the run that must report, false in the near miss that must be silent.
extern bool faulty;

struct Registration {
    /// `ids` is empty for a case that must be silent, "-" for one that a test runs by name, else every id that the
    /// rule has had, with spaces between them.
    Registration(const char* file, std::string ids, std::string name, unsigned where, std::function<void()> body);
};

[[noreturn]] void failCase(const char* file, int line, const std::string& reason);

#define EXPECT(...) ((__VA_ARGS__) ? void() : failCase(__FILE__, __LINE__, "expected " #__VA_ARGS__))

#define JOIN_NOW(a, b) a##b
#define JOIN(a, b) JOIN_NOW(a, b)
#define DEFINE_CASE(ids, name, where, function)                                                 \
    static void function();                                                                     \
    static const Registration JOIN(function, Registered)(__FILE__, ids, name, where, function); \
    static void function()

/// Runs twice: with `faulty` it must report this id once and nothing else; without, nothing.
#define RULE(ids, name, where) DEFINE_CASE(ids, name, where, JOIN(caseAtLine, __LINE__))

/// A correct program.
#define SILENT(name, where) RULE("", name, where)

/// A program for a test that judges it in its own way.
#define PROGRAM(name) RULE("-", name, 0)
