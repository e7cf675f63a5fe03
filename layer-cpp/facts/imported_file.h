#pragma once

#include "model/call.h"

namespace vkfd::facts {

/// The file behind a descriptor that is being imported as memory.
class ImportedFileFacts {
  public:
    ImportedFileFacts(Call& call, int fd) : call_(call), fd_(fd) {}

    Known<bool> allowsMemoryType(uint32_t index) const;
    Known<uint32_t> memoryTypeBits() const;
    Known<bool> isReadOnly() const;

  private:
    Known<uint32_t> recalledTypeBits() const;

    Call& call_;
    int fd_;
};

inline ImportedFileFacts importedFile(Call& call, int fd) { return {call, fd}; }

}  // namespace vkfd::facts
