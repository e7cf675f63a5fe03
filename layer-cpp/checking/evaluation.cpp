#include "checking/evaluation.h"

#include "base/lists.h"

namespace vkfd {

bool Evaluation::admit(const Message& message) {
    call_.countFault();
    auto& draft = call_.note<Draft>();
    const Severity severity = draft.severityOf(message);
    if (call_.reporter().skips(message, severity)) call_.skip();
    const bool isWanted = call_.reporter().wants(message, severity);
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
    if (call_.reporter().report(std::move(finding), call_.occasion())) call_.skip();
}

}  // namespace vkfd
