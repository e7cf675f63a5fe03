#include "report/driver_repeats.h"

#include <map>
#include <tuple>

namespace vkfd::driverRepeats {
namespace {

/// A crash loses what is unwritten, so that stays a bounded share.
constexpr uint64_t growthBetweenLines = 10;
constexpr size_t maxTestsInLine = 200;

struct Line {
    Finding finding;
    std::shared_ptr<const Outputs> outputs;

    void write() const { outputs->write(finding, false, false); }
};

struct Series {
    uint64_t total = 0;
    uint64_t written = 1;
    std::vector<TestCount> unwritten;
    std::optional<Line> first;

    std::optional<Line> takeLine() {
        if (!first || total <= written) return std::nullopt;
        Line line = *first;
        line.finding.count = total - std::exchange(written, total);
        line.finding.repeatedIn = std::exchange(unwritten, {});
        line.finding.test = line.finding.repeatedIn.empty() ? "" : line.finding.repeatedIn.front().test;
        return line;
    }
};

using Key = std::tuple<unsigned, const Message*, std::string_view, uint32_t>;
Immortal<Guarded<std::map<Key, Series>>> allSeries;

/// A forked child counts for itself.
Key keyOf(const Message* message, const char* call, const DeviceIdentity* device) {
    return {forkDepth(), message, call, device != nullptr ? device->deviceUuidDigest : 0};
}

}  // namespace

uint64_t count(const Occurrence& occurrence, const std::string& test) {
    std::optional<Line> due;
    const uint64_t total = allSeries->with([&](auto& all) {
        Series& series = all[keyOf(&occurrence.message, occurrence.call, occurrence.device)];
        if (++series.total > 1 && !test.empty()) {
            if (series.unwritten.empty() || series.unwritten.back().test != test) series.unwritten.push_back({test, 0});
            ++series.unwritten.back().count;
        }
        if (series.total >= series.written * growthBetweenLines || series.unwritten.size() >= maxTestsInLine)
            due = series.takeLine();
        return series.total;
    });
    if (due) due->write();
    return total;
}

void keepFirst(const Finding& finding, std::shared_ptr<const Outputs> outputs) {
    std::optional<Line> line = Line{finding, std::move(outputs)};
    allSeries->with(
        [&](auto& all) { std::swap(all[keyOf(finding.message, finding.call, finding.device.get())].first, line); });
}

void writeCounts() {
    std::vector<Line> lines;
    allSeries->with([&](auto& all) {
        for (auto& [key, series] : all) {
            if (auto line = std::get<0>(key) == forkDepth() ? series.takeLine() : std::nullopt)
                lines.push_back(*std::move(line));
        }
    });
    for (const Line& line : lines) line.write();
}

}  // namespace vkfd::driverRepeats
