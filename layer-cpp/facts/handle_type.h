#pragma once

#include "base/known.h"

namespace vkfd {

/// A row of the tables in registry/handle-types.ts. A type that is in none is no descriptor.
struct HandleType {
    bool isDescriptor = false;
    bool isOpaque = false;
    bool byCopy = false;
};

namespace facts {

struct HandleTypeFacts {
    Known<HandleType> row;

    Known<bool> isDescriptor() const { return partOf(row, &HandleType::isDescriptor); }
    Known<bool> isOpaque() const { return partOf(row, &HandleType::isOpaque); }
    Known<bool> byCopy() const { return partOf(row, &HandleType::byCopy); }
};

}  // namespace facts
}  // namespace vkfd
