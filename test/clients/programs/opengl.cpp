// Hands an export to Mesa's real OpenGL. It is loaded by name, so that the clients need none of its headers.
#include <dlfcn.h>

#include "harness/all.h"

namespace {

template <class Result, class... Args>
Result callGl(const char* name, Args... args) {
    static void* const egl = dlopen("libEGL.so.1", RTLD_NOW);
    EXPECT(egl != nullptr);
    void* function = reinterpret_cast<void* (*)(const char*)>(dlsym(egl, "eglGetProcAddress"))(name);
    EXPECT(function != nullptr);
    return reinterpret_cast<Result (*)(Args...)>(function)(args...);
}

void makeContextCurrent() {
    constexpr unsigned surfacelessPlatform = 0x31dd, openGlApi = 0x30a2;
    void* const none = nullptr;
    void* display = callGl<void*>("eglGetPlatformDisplayEXT", surfacelessPlatform, none, none);
    EXPECT(callGl<unsigned>("eglInitialize", display, none, none) && callGl<unsigned>("eglBindAPI", openGlApi));
    void* context = callGl<void*>("eglCreateContext", display, none, none, none);
    EXPECT(callGl<unsigned>("eglMakeCurrent", display, none, none, context));
}

}  // namespace

PROGRAM("hands an export to OpenGL") {
    Gpu gpu;
    makeContextCurrent();
    constexpr unsigned opaqueFd = 0x9586;
    unsigned memory = 0;
    callGl<void>("glCreateMemoryObjectsEXT", 1, &memory);
    const int fd = exportNewMemory(gpu);
    callGl<void>("glImportMemoryFdEXT", memory, usualSize, opaqueFd, fd);
    EXPECT(callGl<unsigned>("glGetError") == 0);
    if (faulty) close(fd);
}
