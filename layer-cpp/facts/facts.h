#pragma once

// Everything that registry/language/ declares for rules, under the same names. The descriptions are there.

#include "facts/context.h"
#include "facts/descriptor.h"
#include "facts/memory.h"
#include "facts/support.h"
#include "facts/sync.h"
#include "generated/handle_types.h"
