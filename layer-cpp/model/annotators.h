#pragma once

#include "model/call.h"

namespace vkfd {

/// What a feature can add to any finding without the evaluator knowing of it.
using Annotator = void (*)(Call& call, Finding& finding);

/// Each runs on every finding of the process from then on. Adding one twice is adding it once.
void addAnnotator(Annotator annotator);
void annotate(Call& call, Finding& finding);

}  // namespace vkfd
