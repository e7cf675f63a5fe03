// What the layer and its static libraries take from a glibc after 2.31, under glibc's own names and hidden from the
// program. Where the running glibc has the real thing, that is used. templates/cmake/old-glibc.cmake.hbs does the rest.

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstdint>

#if defined(__GLIBC__) && (defined(__x86_64__) || defined(__i386__) || defined(__aarch64__))
#define VKFD_GLIBC_HAS(minor) __GLIBC_PREREQ(2, minor)
#else
#define VKFD_GLIBC_HAS(minor) 0
#endif

#define VKFD_NAMED(name) __asm__(name) __attribute__((visibility("hidden")))

namespace vkfd::old_glibc {

#if VKFD_GLIBC_HAS(32)
/// False is always safe.
extern char isSingleThreaded VKFD_NAMED("__libc_single_threaded");
char isSingleThreaded = 0;
#endif

#if VKFD_GLIBC_HAS(33)
namespace {

/// For use as the library loads, since dlsym is not safe in a signal handler.
template <class Function>
Function* fromLibc(const char* name) {
    void* found = dlsym(RTLD_DEFAULT, name);
    if (found == nullptr) dlerror();
    return reinterpret_cast<Function*>(found);
}

// Other preloaded libraries and sandboxes expect the very calls that libc makes.
const auto libcStat = fromLibc<int(const char*, struct stat64*)>("stat64");
const auto libcLstat = fromLibc<int(const char*, struct stat64*)>("lstat64");
const auto libcFstat = fromLibc<int(int, struct stat64*)>("fstat64");

#ifdef __i386__
constexpr long statAtCall = SYS_fstatat64;
constexpr long fstatCall = SYS_fstat64;
#else
constexpr long statAtCall = SYS_newfstatat;
constexpr long fstatCall = SYS_fstat;
#endif

}  // namespace

int statPath(const char* path, struct stat64* status) VKFD_NAMED("stat64");
int statPath(const char* path, struct stat64* status) {
    return libcStat != nullptr ? libcStat(path, status) : syscall(statAtCall, AT_FDCWD, path, status, 0);
}

int statLink(const char* path, struct stat64* status) VKFD_NAMED("lstat64");
int statLink(const char* path, struct stat64* status) {
    return libcLstat != nullptr ? libcLstat(path, status)
                                : syscall(statAtCall, AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}

int statDescriptor(int fd, struct stat64* status) VKFD_NAMED("fstat64");
int statDescriptor(int fd, struct stat64* status) {
    return libcFstat != nullptr ? libcFstat(fd, status) : syscall(fstatCall, fd, status);
}

#ifdef __LP64__
// libbacktrace uses the plain names, which are the same functions here.
int plainStatPath(const char*, struct stat64*) VKFD_NAMED("stat") __attribute__((alias("stat64")));
int plainStatLink(const char*, struct stat64*) VKFD_NAMED("lstat") __attribute__((alias("lstat64")));
int plainStatDescriptor(int, struct stat64*) VKFD_NAMED("fstat") __attribute__((alias("fstat64")));
#endif
#endif

#if VKFD_GLIBC_HAS(35)
namespace {

const auto libcFindObject = fromLibc<int(void*, dl_find_object*)>("_dl_find_object");

struct Search {
    uintptr_t address;
    dl_find_object* result;
};

/// Fills in only what the unwinder reads.
int examineModule(dl_phdr_info* module, size_t, void* data) {
    const Search& search = *static_cast<Search*>(data);
    bool holdsAddress = false;
    *search.result = {};
    for (const auto* segment = module->dlpi_phdr; segment != module->dlpi_phdr + module->dlpi_phnum; ++segment) {
        const uintptr_t start = module->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_LOAD) holdsAddress |= search.address - start < segment->p_memsz;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): ELF gives addresses as numbers.
        if (segment->p_type == PT_GNU_EH_FRAME) search.result->dlfo_eh_frame = reinterpret_cast<void*>(start);
    }
    return holdsAddress ? 1 : 0;
}

}  // namespace

int findObject(void* address, dl_find_object* result) VKFD_NAMED("_dl_find_object");
int findObject(void* address, dl_find_object* result) {
    if (libcFindObject != nullptr) return libcFindObject(address, result);
    Search search{reinterpret_cast<uintptr_t>(address), result};
    return dl_iterate_phdr(examineModule, &search) != 0 ? 0 : -1;
}
#endif

#if VKFD_GLIBC_HAS(38)
// From 2.38, the headers turn these into variants that also read a prefix of 0b, which nothing here needs.
long oldStrtol(const char*, char**, int) __asm__("strtol");
unsigned long oldStrtoul(const char*, char**, int) __asm__("strtoul");

long newStrtol(const char* text, char** end, int base) VKFD_NAMED("__isoc23_strtol");
long newStrtol(const char* text, char** end, int base) { return oldStrtol(text, end, base); }

unsigned long newStrtoul(const char* text, char** end, int base) VKFD_NAMED("__isoc23_strtoul");
unsigned long newStrtoul(const char* text, char** end, int base) { return oldStrtoul(text, end, base); }
#endif

}  // namespace vkfd::old_glibc
