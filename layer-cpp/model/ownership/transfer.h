#pragma once

#include "model/call.h"

/// Follows a descriptor from the driver to the program at an export, and back at an import.
namespace vkfd::transfer {

void beforeExport(Call& call);

/// What the new descriptor is, if it is open.
Known<FileInfo> afterExport(Call& call, int fd, bool isOpaque);

/// The arguments for the driver: `root` itself, or a copy of its chain in which `fd`, a member of `holder`, is a
/// duplicate. The program's number then stays under the layer's control.
const void* beforeImport(Call& call, const void* root, const void* holder, const int& fd);

void afterImport(Call& call, Object importer);

void beforeDestroy(Call& call, Object importer);
void afterDestroy(Call& call, Object importer);

}  // namespace vkfd::transfer
