// AddressSanitizer refuses to start behind a preloaded library, in case that replaces malloc. Ours does not.
// This reaches it even where a program is started with ASAN_OPTIONS of its own.
//
// With no 32-bit toolchain, this file alone is the 32-bit preload library, so it includes nothing.

// The sanitizer chose the name.
extern "C" __attribute__((visibility("default"), no_sanitize("address", "thread"))) const char*
__asan_default_options() {  // NOLINT(bugprone-reserved-identifier)
    return "verify_asan_link_order=0";
}
