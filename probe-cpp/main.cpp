// usage: vkfd-probe devices | vkfd-probe step DEVICE OBJECT TYPE STEP
// It prints one line that starts with "vkfd-probe: ".
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <utility>

#include "sharing.h"

namespace {

/// Drivers name themselves in ASCII; any other byte becomes a question mark.
std::string quoted(std::string_view text) {
    std::string json = "\"";
    for (const char character : text) {
        if (character == '"' || character == '\\') json += '\\';
        json += character >= ' ' && character <= '~' ? character : '?';
    }
    return json + '"';
}

std::string jsonList(const auto& items, const auto& toJson) {
    std::string json = "[";
    for (const auto& item : items) {
        if (json.size() > 1) json += ',';
        json += toJson(item);
    }
    return json + ']';
}

std::string describeType(const HandleType& type) {
    const auto truth = [](bool value) { return value ? "true" : "false"; };
    return "{\"object\":" + quoted(type.object) + ",\"type\":" + quoted(type.name) +
           ",\"importable\":" + truth(type.importable) + ",\"exportable\":" + truth(type.exportable) + "}";
}

std::string describeDevice(VkPhysicalDevice physical) {
    VkPhysicalDeviceDriverProperties driver{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                    supportsExtension(physical, "VK_KHR_driver_properties") ? &driver : nullptr};
    vkGetPhysicalDeviceProperties2(physical, &all);
    const uint32_t version = all.properties.apiVersion;
    const std::string versionText = std::to_string(VK_API_VERSION_MAJOR(version)) + "." +
                                    std::to_string(VK_API_VERSION_MINOR(version)) + "." +
                                    std::to_string(VK_API_VERSION_PATCH(version));
    return "{\"name\":" + quoted(all.properties.deviceName) +
           ",\"driver\":" + quoted(*driver.driverInfo != '\0' ? driver.driverInfo : driver.driverName) +
           ",\"apiVersion\":" + quoted(versionText) +
           ",\"handleTypes\":" + jsonList(handleTypesOf(physical), describeType) + "}";
}

/// Gives the descriptor as another process would get it, and closes the original.
int passThroughSocket(int fd) {
    int sockets[2] = {-1, -1};
    char byte = 0;
    iovec data{&byte, 1};
    alignas(cmsghdr) char control[CMSG_SPACE(sizeof fd)]{};
    const cmsghdr rights{CMSG_LEN(sizeof fd), SOL_SOCKET, SCM_RIGHTS};
    std::memcpy(control, &rights, sizeof rights);
    std::memcpy(control + CMSG_LEN(0), &fd, sizeof fd);
    msghdr message{nullptr, 0, &data, 1, control, sizeof control, 0};
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) != 0 || sendmsg(sockets[0], &message, 0) != 1 || close(fd) != 0 ||
        recvmsg(sockets[1], &message, 0) != 1) {
        throw Outcome{"failed: the exported descriptor cannot be sent over a socket"};
    }
    std::memcpy(&fd, control + CMSG_LEN(0), sizeof fd);
    return fd;
}

/// -1, the sync file that has already signaled, stays -1.
int copyOf(int fd) { return fd >= 0 ? dup(fd) : fd; }

void importAndVerify(Sharing& sharing, int fd) {
    require(sharing.import(fd), "the import");
    if (!sharing.hasPayload()) throw Outcome{"lost-payload: the importer does not see what the exporter put there"};
}

void importUnusable(Sharing& sharing, int fd) {
    const VkResult result = sharing.import(fd);
    if (result == VK_SUCCESS) throw Outcome{"accepted: the import returned VK_SUCCESS"};
    if (result != VK_ERROR_INVALID_EXTERNAL_HANDLE) throw Outcome{"wrong-error: the import returned " + nameOf(result)};
}

void runStep(Sharing& sharing, const std::string& step) {
    if (step == "minus-one") return importAndVerify(sharing, -1);
    if (step == "closed-number") return importUnusable(sharing, 999);
    if (step == "null-device") return importUnusable(sharing, open("/dev/null", O_RDONLY));
    if (step == "empty-file") return importUnusable(sharing, memfd_create("empty", 0));
    // The writing end stays open, so a driver that reads from it waits for ever.
    if (int ends[2]; step == "pipe" && pipe(ends) == 0) return importUnusable(sharing, ends[0]);

    int fd = sharing.exportPayload();
    if (step == "export") return static_cast<void>(close(fd));
    if (step == "through-socket" && fd >= 0) fd = passThroughSocket(fd);
    if (step == "through-dup") close(std::exchange(fd, copyOf(fd)));
    if (step == "imported-twice") importAndVerify(sharing, copyOf(fd));
    importAndVerify(sharing, fd);
}

std::string answerStep(VkPhysicalDevice physical, const std::string& object, const std::string& typeName,
                       const std::string& step) {
    try {
        for (const HandleType& type : handleTypesOf(physical)) {
            if (type.object != object || type.name != typeName) continue;
            const Device device(physical, type);
            runStep(*(object == "memory"  ? shareMemory
                      : object == "fence" ? shareFence
                                          : shareSemaphore)(device, type),
                    step);
            return "ok";
        }
        return "failed: the device no longer offers the handle type";
    } catch (const Outcome& outcome) {
        return outcome.text;
    }
}

}  // namespace

int main(int argc, char** argv) {
    // Drivers are expected to crash here.
    const rlimit noCoreFiles{0, 0};
    setrlimit(RLIMIT_CORE, &noCoreFiles);

    const std::vector<std::string> args(argv + 1, argv + argc);
    const std::vector<VkPhysicalDevice> devices = physicalDevices();
    const size_t index = args.size() == 5 ? std::strtoul(args[1].c_str(), nullptr, 10) : devices.size();
    if (args.size() != 1 && index >= devices.size()) return 2;
    const std::string answer =
        args.size() == 1 ? jsonList(devices, describeDevice) : answerStep(devices[index], args[2], args[3], args[4]);
    std::printf("\nvkfd-probe: %s\n", answer.c_str());
}
