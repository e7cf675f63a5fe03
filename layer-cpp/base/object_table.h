#pragma once

#include <cstdint>
#include <unordered_map>
#include <utility>

namespace vkfd {

/// The live objects of one type. A driver may give several the same handle; such a handle is alive, but has no state.
template <class State>
class ObjectTable {
  public:
    void add(uint64_t id, State state) {
        const auto [position, isNew] = entries_.try_emplace(id, Entry{std::move(state)});
        if (isNew) return;
        ++position->second.count;
        position->second.isAmbiguous = true;
    }

    void remove(uint64_t id) {
        const auto position = entries_.find(id);
        if (position != entries_.end() && --position->second.count == 0) entries_.erase(position);
    }

    bool isAlive(uint64_t id) const { return entries_.contains(id); }

    State* find(uint64_t id) {
        const auto position = entries_.find(id);
        return position == entries_.end() || position->second.isAmbiguous ? nullptr : &position->second.state;
    }

  private:
    struct Entry {
        State state;
        uint32_t count = 1;
        bool isAmbiguous = false;
    };

    std::unordered_map<uint64_t, Entry> entries_;
};

}  // namespace vkfd
