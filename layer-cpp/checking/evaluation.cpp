#include "checking/evaluation.h"

#include "base/lists.h"
#include "model/annotators.h"
#include "model/call_stack.h"

namespace vkfd {
namespace {

/// Outside a Vulkan call the event has its own stack, which the rule shows.
void addOwnStack(Call& call, std::vector<FindingStack>& stacks) {
    if (call.occasion() == Occasion::betweenVulkanCalls || call.occasion() == Occasion::atExit) return;
    std::vector<Frame> frames = callStack(call).symbolize();
    if (frames.empty() || anyOf(stacks, [&](const FindingStack& shown) { return shown.frames == frames; })) return;
    stacks.insert(stacks.begin(), {std::move(frames), "called at"});
}

}  // namespace

bool Evaluation::admit(const Message& message) {
    call_.countFault();
    auto& draft = call_.note<Draft>();
    const Audience audience = call_.audience();
    const Occurrence occurrence{message, draft.severityOf(message), call_.name(), audience.device.get()};
    if (call_.reporter().skips(occurrence)) call_.skip();
    draft.admission = call_.reporter().admit(occurrence, call_.occasion());
    const bool isWanted = draft.admission.isWanted();
    if (!isWanted) draft = {};
    return isWanted;
}

void Evaluation::report(const Message& message, const Path& field, std::initializer_list<Object> objects,
                        std::string_view found, const char* fix) {
    Draft draft = std::exchange(call_.note<Draft>(), {});
    Finding finding{&message, draft.severityOf(message), call_.name(),           field.str(), std::string(found), fix,
                    {},       std::move(draft.stacks),   call_.audience().device};
    if (!draft.assumption.empty()) finding.found += "\nThis assumes that " + draft.assumption + ".";
    const auto list = [&](Object added) {
        const auto isSame = [&](const NamedObject& listed) { return listed.object == added; };
        if (added.id != 0 && !anyOf(finding.objects, isSame)) finding.objects.push_back(call_.named(added));
    };
    for (const Object each : objects) list(each);
    for (const Object each : draft.objects) list(each);
    list(call_.dispatcher());
    addOwnStack(call_, finding.stacks);
    annotate(call_, finding);
    if (call_.reporter().report(std::move(finding), draft.admission, call_.occasion())) call_.skip();
}

}  // namespace vkfd
