#pragma once

#include <memory>

#include "model/descriptions/description.h"
#include "model/device.h"

namespace vkfd {

/// What imported memory is known to hold.
struct ImportedContents {
    Known<Exporter> exporter;
    /// The exporter's images that the importer has yet to put one of its own over. After that, it may use the bytes
    /// for whatever the two sides have agreed on since.
    std::vector<PlacedResource> images;
    /// The one image is all that the exporter can ever have there.
    bool isDedicated = false;
    Known<uint64_t> dmaBufSize;
};

/// A device's buffers and images that can be in shared memory, and the memory that they are in.
class Descriptions {
  public:
    using Shared = std::shared_ptr<const ResourceDescription>;

    void add(Object resource, ResourceDescription description);
    /// Of a resource or memory.
    void remove(Object object);

    /// Null for a resource that cannot be shared as a descriptor.
    Shared find(Object resource) const;

    /// For exportable memory. A dedicated resource describes it even after that has been destroyed.
    void dedicate(uint64_t memory, PlacedResource placed);
    void bind(uint64_t memory, const Shared& resource, PlacedResource placed);

    /// What an export says of it, in at most `room` bytes, if each resource takes `overhead` more than its own.
    std::vector<Bytes> describe(uint64_t memory, size_t room, size_t overhead) const;

    void import(uint64_t memory, ImportedContents contents);
    ImportedContents* findImport(uint64_t memory);

  private:
    struct Binding {
        /// Expires when the resource is destroyed.
        std::weak_ptr<const ResourceDescription> resource;
        PlacedResource placed;
    };

    struct Exportable {
        Known<PlacedResource> dedicated;
        std::vector<Binding> bindings;
    };

    std::unordered_map<Object, Shared, ObjectHash> resources_;
    std::unordered_map<uint64_t, Exportable> exportable_;
    std::unordered_map<uint64_t, ImportedContents> imported_;
};

/// Null also for a handle that the driver has given to several resources.
Descriptions::Shared findDescription(DeviceState& state, Object resource);

}  // namespace vkfd
