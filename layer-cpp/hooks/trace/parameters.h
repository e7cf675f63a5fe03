#pragma once

#include "model/call.h"
#include "model/descriptions/description.h"

namespace vkfd::hooks::trace {

/// What one side says that a payload is, as names with values for a person to compare.
class Parameters {
  public:
    using NameOf = const char* (*)(int64_t);

    /// Of a resource alone.
    Parameters() = default;
    Parameters(const Call& call, const char* objectClass, uint32_t handleType, NameOf nameOfType);

    Parameters& add(std::string_view name, std::string_view ownText);
    Parameters& addNumber(std::string_view name, uint64_t value) { return add(name, std::to_string(value)); }
    Parameters& addResource(const PlacedResource& placed);

    std::string json() && { return std::move(json_ += '}'); }

  private:
    void addJson(std::string_view name, std::string_view value);
    void addImage(const ResourceDescription& image);

    std::string json_;
};

}  // namespace vkfd::hooks::trace
