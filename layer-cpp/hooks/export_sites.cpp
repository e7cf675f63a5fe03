// Under `vkfd run`, lets a finding in one process show the stack of the export in another. The exporter tells the
// channel of each new stack once, and its descriptors carry only that stack's number.
#include <map>

#include "base/json.h"
#include "hooks/common.h"
#include "model/annotators.h"
#include "model/call_stack.h"
#include "model/export_site.h"
#include "model/seen_origin.h"
#include "os/tracing.h"

namespace vkfd::hooks::exportSites {
namespace {

using Sites = std::map<Stack, uint32_t>;
Immortal<Guarded<Sites>> toldSites;

Channel* channelOf(const Call& call) {
    Channel* channel = call.reporter().channel();
    return channel != nullptr && !channel->isJournal ? channel : nullptr;
}

void noteSite(Call& call) {
    constexpr size_t maxSites = 256;
    Channel* channel = channelOf(call);
    if (channel == nullptr || !call.settings().tagOrigins) return;
    const Stack& stack = callStack(call);
    const auto [site, isNew] = toldSites->with([&](Sites& sites) -> std::pair<uint32_t, bool> {
        if (const auto found = sites.find(stack); found != sites.end()) return {found->second, false};
        if (sites.size() == maxSites) return {0, false};
        return {sites[stack] = static_cast<uint32_t>(tracing::uniqueNumber()) | 1, true};
    });
    call.note<ExportSite>().id = site;
    // A correct program must not pay for reading debug information, so the command adds the lines.
    if (isNew)
        channel->tell("site",
                      jsonObject({{"site", std::to_string(site)}, {"frames", jsonList(stack.locate(), frameJson)}}));
}

/// A JSON list, which is empty if the channel has no whole line for the site.
std::string framesOf(Channel& channel, uint32_t site) {
    constexpr size_t chunkBytes = 1 << 20;
    const std::string label = R"(,"site":)" + std::to_string(site) + R"(,"frames":)";
    for (uint64_t offset = Channel::headerBytes;;) {
        const std::string chunk = channel.file.read(offset, chunkBytes);
        const std::string_view lines(chunk.data(), chunk.rfind('\n') + 1);
        if (lines.empty()) return "[]";
        offset += lines.size();
        const size_t found = lines.find(label);
        if (found == std::string_view::npos) continue;
        const size_t start = found + label.size();
        const std::string_view rest = lines.substr(start, lines.find('\n', start) - start);
        const bool isWhole = rest.ends_with("\"}]}") && rest.find(R"({"kind":)") == std::string_view::npos;
        return isWhole ? std::string(rest.substr(0, rest.size() - 1)) : "[]";
    }
}

/// The origins feature has named the exporter by now.
void addFrames(Call& call, Finding& finding) {
    Channel* channel = channelOf(call);
    const Known<Exporter> exporter = finding.exporterJson.empty() ? unknown : exporterAsSeen(call);
    if (channel != nullptr && exporter && exporter->site != 0)
        finding.exporterJson =
            mergeJson(finding.exporterJson, jsonObject({{"frames", framesOf(*channel, exporter->site)}}));
}

}  // namespace

void deviceBegins(Call& call) {
    if (call.follows(Topic::scope)) addAnnotator(addFrames);
}

void before(Call& call, const args::vkGetMemoryFdKHR& /*args*/) { noteSite(call); }
void before(Call& call, const args::vkGetSemaphoreFdKHR& /*args*/) { noteSite(call); }
void before(Call& call, const args::vkGetFenceFdKHR& /*args*/) { noteSite(call); }

}  // namespace vkfd::hooks::exportSites
