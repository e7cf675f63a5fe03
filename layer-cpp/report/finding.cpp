#include "report/finding.h"

#include "base/json.h"
#include "generated/names.h"
#include "os/process.h"

namespace vkfd {
namespace {

constexpr int reportFormatVersion = 1;

const char* typeName(Object object) {
    const char* name = names::ofHandle(object.type);
    return name != nullptr ? name : "object";
}

std::string objectJson(const NamedObject& named) {
    return jsonObject({{"type", toJson(typeName(named.object))},
                       {"handle", toJson(toHex(named.object.id))},
                       {"name", toJson(named.name)}});
}

std::string stackJson(const FindingStack& stack) {
    return jsonObject({{"frames", jsonList(stack.frames, frameJson)},
                       {"heading", toJson(stack.heading != nullptr ? stack.heading : "")}});
}

std::string testCountJson(const TestCount& repeats) {
    return jsonObject({{"test", toJson(repeats.test)}, {"count", std::to_string(repeats.count)}});
}

std::string deviceJson(const DeviceIdentity& device) {
    return jsonObject({{"name", toJson(device.deviceName)},
                       {"vendorId", std::to_string(device.vendorId)},
                       {"deviceId", std::to_string(device.deviceId)},
                       {"uuid", toJson(describe(device.deviceUuid))}});
}

std::string driverJson(const DeviceIdentity& device) {
    return jsonObject({{"name", toJson(device.driverName)},
                       {"info", toJson(device.driverInfo)},
                       {"version", std::to_string(device.driverVersion)},
                       {"uuid", toJson(describe(device.driverUuid))}});
}

}  // namespace

std::string describe(const NamedObject& named) {
    if (named.object.id == 0) return "VK_NULL_HANDLE";
    const std::string text = typeName(named.object) + (" " + toHex(named.object.id));
    return named.name.empty() ? text : text + "[" + printable(named.name) + "]";
}

std::string describe(const Frame& frame) {
    const std::string place =
        frame.file.empty() ? frame.module + "+" + toHex(frame.offset) : frame.file + ":" + std::to_string(frame.line);
    return printable(frame.function.empty() ? place : frame.function + " (" + place + ")");
}

std::string describe(const std::vector<Frame>& frames) {
    std::string text;
    for (size_t index = 0; index < frames.size(); ++index)
        text += "\n    #" + std::to_string(index) + " " + describe(frames[index]);
    return text;
}

std::string describe(const Uuid& uuid) {
    std::string text;
    for (size_t index = 0; index < uuid.size(); ++index) {
        if (index == 4 || index == 6 || index == 8 || index == 10) text += '-';
        text += toHex(uuid[index], 2).substr(2);
    }
    return text;
}

std::string describe(const DriverIdentity& identity) {
    return "vendorID " + toHex(identity.vendorId) + ", deviceID " + toHex(identity.deviceId) + ", driverVersion " +
           toHex(identity.driverVersion) + ", deviceUUID digest " + toHex(identity.deviceUuidDigest, 8) +
           ", driverUUID digest " + toHex(identity.driverUuidDigest, 8);
}

std::string callbackText(const Finding& finding, bool isLast) {
    const Message& message = *finding.message;
    std::string text = finding.call + ("(): " + finding.field) + (finding.field.empty() ? "" : ": ") + finding.found;
    for (const FindingStack& stack : finding.stacks) {
        if (stack.heading != nullptr) text.append("\n  ").append(stack.heading).append(":" + describe(stack.frames));
    }
    if (!finding.test.empty()) text += "\n  in the test: " + printable(finding.test);
    if (*message.url != '\0') {
        text.append("\nThe Vulkan spec states: ").append(message.text).append(" (").append(message.url).append(")");
    } else {
        text.append("\nRule: ").append(message.text);
    }
    text.append("\nFix: ").append(finding.fix);
    return isLast ? text + "\nLater messages with this id are not shown; see duplicate_message_limit." : text;
}

std::string logText(const Finding& finding, bool isLast) {
    const Message& message = *finding.message;
    std::string text = finding.severity == Severity::error ? "Validation Error: [ " : "Validation Warning: [ ";
    text.append(message.id).append(" ] | MessageID = " + toHex(message.number, 8) + " | vkfd\n");
    text += callbackText(finding, isLast) + "\n";
    if (!finding.objects.empty()) text += "Objects: " + std::to_string(finding.objects.size()) + "\n";
    for (size_t index = 0; index < finding.objects.size(); ++index) {
        text += "    [" + std::to_string(index) + "] " + describe(finding.objects[index]) + "\n";
    }
    return text + "\n";
}

std::string frameJson(const Frame& frame) {
    return jsonObject({{"function", toJson(frame.function)},
                       {"file", toJson(frame.file)},
                       {"line", std::to_string(frame.line)},
                       {"module", toJson(frame.module)},
                       {"offset", toJson(toHex(frame.offset))},
                       {"buildId", toJson(frame.buildId)}});
}

std::string processJson() {
    return jsonObject({{"pid", std::to_string(processId())}, {"name", toJson(processName())}});
}

std::string reportJson(const Finding& finding, bool isLast) {
    const Message& message = *finding.message;
    return jsonObject({
        {"version", std::to_string(reportFormatVersion)},
        {"id", toJson(message.id)},
        {"severity", toJson(finding.severity == Severity::error ? "error" : "warning")},
        {"call", toJson(finding.call)},
        {"field", toJson(finding.field)},
        {"message", toJson(finding.found)},
        {"text", toJson(message.text)},
        {"url", toJson(message.url)},
        {"fix", toJson(finding.fix)},
        {"objects", jsonList(finding.objects, objectJson)},
        {"stacks", jsonList(finding.stacks, stackJson)},
        {"process", processJson()},
        {"device", finding.device ? deviceJson(*finding.device) : "null"},
        {"driver", finding.device ? driverJson(*finding.device) : "null"},
        {"time", toJson(utcTime(finding.microseconds))},
        {"limitReached", isLast ? "true" : "false"},
        {"microseconds", std::to_string(finding.microseconds)},
        {"label", toJson(finding.label)},
        {"test", toJson(finding.test)},
        {"count", std::to_string(finding.count)},
        {"repeatedIn", jsonList(finding.repeatedIn, testCountJson)},
        {"payload", toJson(finding.payload)},
        {"exporter", finding.exporterJson.empty() ? "null" : finding.exporterJson},
    });
}

}  // namespace vkfd
