#pragma once

#include "os/inspect.h"
#include "os/origin_record.h"

/// Puts origin records on descriptors and gets them back. Where the kernel refuses, the origin is just unknown.
namespace vkfd {

void tagOrigin(int fd, const FileInfo& file, const OriginRecord& record);

/// For a descriptor that no one record is true of.
void voidOrigin(int fd, const FileInfo& file);

Known<OriginRecord> readOrigin(int fd);

/// What this process recently put on the file. It costs no system call, but the descriptor may have lost the record
/// since, so it is good for clearing an import and never for accusing one.
Known<OriginRecord> recallOrigin(const FileInfo& file);

}  // namespace vkfd
