#include "model/annotators.h"

#include <array>

namespace vkfd {
namespace {

constinit std::array<std::atomic<Annotator>, 8> annotators{};

}  // namespace

void addAnnotator(Annotator annotator) {
    for (std::atomic<Annotator>& place : annotators) {
        Annotator held = nullptr;
        if (place.compare_exchange_strong(held, annotator) || held == annotator) return;
    }
}

void annotate(Call& call, Finding& finding) {
    for (const Annotator annotator : annotators) {
        if (annotator != nullptr) annotator(call, finding);
    }
}

}  // namespace vkfd
