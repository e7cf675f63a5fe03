#pragma once

#include <optional>
#include <unordered_map>

#include "base/object.h"
#include "base/payload_name.h"

namespace vkfd {

/// Which shared payload each of a device's objects has. A buffer or image has that of its memory.
class SharedObjects {
  public:
    PayloadName current(Object object) const {
        const auto found = objects_.find(object);
        return found != objects_.end() ? found->second.temporary.value_or(found->second.permanent) : PayloadName();
    }

    void setPermanent(Object object, PayloadName payload) { objects_[object] = {payload, std::nullopt}; }

    /// With no name, for a payload that is not shared and that hides one that may be.
    void setTemporary(Object object, PayloadName payload) {
        if (payload || objects_.contains(object)) objects_[object].temporary = payload;
    }

    void setCurrent(Object object, PayloadName payload) {
        Payloads& payloads = objects_[object];
        (payloads.temporary ? *payloads.temporary : payloads.permanent) = payload;
    }

    void endTemporary(Object object) {
        if (const auto found = objects_.find(object); found != objects_.end()) found->second.temporary.reset();
    }

    /// Gives its permanent payload, or else its temporary one.
    PayloadName remove(Object object) {
        const auto removed = objects_.extract(object);
        if (!removed) return {};
        const auto& [permanent, temporary] = removed.mapped();
        return permanent ? permanent : temporary.value_or(PayloadName());
    }

  private:
    struct Payloads {
        PayloadName permanent;
        std::optional<PayloadName> temporary;
    };

    std::unordered_map<Object, Payloads, ObjectHash> objects_;
};

}  // namespace vkfd
