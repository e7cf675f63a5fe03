// Takes the place of a 32-bit layer that was not built, to tell `vkfd run` that a program goes unchecked.
// It is compiled where there are no 32-bit headers or libraries, and borrows the C library of the program.

extern "C" {
extern char* program_invocation_short_name;
char* secure_getenv(const char* name);
int getpid();
int open(const char* path, int flags, ...);
int close(int fd);
int snprintf(char* buffer, __SIZE_TYPE__ size, const char* format, ...);
int dprintf(int fd, const char* format, ...);
}

namespace {

constexpr int writeOnlyAppendCloseOnExec = 01 | 02000 | 02000000;
constexpr int initializationFailed = -3;

bool isPlainInJson(char character) {
    return character >= ' ' && character <= '~' && character != '"' && character != '\\';
}

/// The library is never unloaded, so this runs once in a process.
__attribute__((constructor)) void giveNotice() {
    const char* journal = secure_getenv("VKFD_RUN_JOURNAL");
    if (journal == nullptr) return;
    char path[4096];
    snprintf(path, sizeof path, "%s.channel", journal);
    const int channel = open(path, writeOnlyAppendCloseOnExec);
    if (channel < 0) return;

    char name[64];
    snprintf(name, sizeof name, "%s", program_invocation_short_name);
    for (char* character = name; *character != '\0'; ++character) {
        if (!isPlainInJson(*character)) *character = '?';
    }
    dprintf(channel,
            R"({"kind":"notice","what":"32-bit programs are not checked",)"
            R"("why":"the layer was built without --32-bit, which needs g++-multilib or the like",)"
            R"("process":{"pid":%d,"name":"%s"}})"
            "\n",
            getpid(), name);
    close(channel);
}

}  // namespace

/// The loader then goes on without the layer.
extern "C" int vkNegotiateLoaderLayerInterfaceVersion(void*) { return initializationFailed; }
