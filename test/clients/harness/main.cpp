// usage: client --list | client NAME [faulty]
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <map>

#include "harness/case.h"

bool faulty = false;

namespace {

struct Case {
    std::string file;
    std::string ids;
    unsigned where;
    std::function<void()> body;
};

std::map<std::string, Case>& cases() {
    static std::map<std::string, Case> all;
    return all;
}

}  // namespace

Registration::Registration(const char* file, std::string ids, std::string name, unsigned where,
                           std::function<void()> body) {
    if (!ids.empty() && ids != "-") name = ids.substr(0, ids.find(' ')) + ": " + name;
    const bool isNew =
        cases().emplace(name, Case{std::strrchr(file, '/') + 1, std::move(ids), where, std::move(body)}).second;
    if (!isNew) failCase(file, 0, "two cases are named " + name);
}

void failCase(const char* file, int line, const std::string& reason) {
    std::fflush(stdout);
    std::fprintf(stderr, "%s:%d: %s\n", file, line, reason.c_str());
    _exit(1);
}

int main(int argc, char** argv) {
    const std::string name = argc > 1 ? argv[1] : "";
    if (name == "--list") {
        for (const auto& [each, found] : cases())
            std::printf("%s\t%s\t%u\t%s\n", each.c_str(), found.ids.c_str(), found.where, found.file.c_str());
        return 0;
    }
    EXPECT(cases().contains(name));
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    faulty = argc > 2;
    cases().at(name).body();
}
