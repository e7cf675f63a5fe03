#pragma once

#include "harness/memory.h"
#include "harness/posix.h"
#include "harness/sync.h"
