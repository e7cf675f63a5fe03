#pragma once

#include <algorithm>
#include <array>

#include "model/sync/model.h"

namespace vkfd::sync {

/// What ties a batch to something outside its queue.
struct Link {
    enum class Kind : uint8_t {
        timelineWait,
        timelineSignal,
        fence,
        /// On a binary semaphore that no work of this device signals: its payload was imported, or else exported.
        importedWait,
        exportedWait,
        /// On a binary semaphore that batch number `value` of the queue `object` signals.
        queueWait,
    };

    Kind kind = Kind::fence;
    bool isOrdered = true;
    uint64_t serial = 0;
    Id object = 0;
    uint64_t generation = 0;
    uint64_t value = 0;

    /// For work on the same queue.
    bool isAtOrAheadOf(Work work) const {
        return serial == work.serial || (serial < work.serial && isOrdered && work.isOrdered);
    }
};

/// A queue's recent past, in fixed space. What it forgets can only make the layer more silent.
class Queue {
  public:
    static constexpr uint64_t capacity = 128;

    Id id = 0;
    uint64_t submitted = 0;
    /// Every batch up to this one is known to be complete.
    uint64_t complete = 0;
    /// Up to this batch the links cannot prove that work is unfinished: some are forgotten, or the program can learn
    /// of completion before the fence shows it, through a signal that it exported or passed to another queue.
    uint64_t unprovable = 0;
    /// The position of the first link that may wait for a signal that has not been submitted.
    uint64_t settled = 0;

    /// Links are numbered in the order that they were added. Those from `first` to before `end` are kept.
    uint64_t first() const { return end_ > capacity ? end_ - capacity : 0; }
    uint64_t end() const { return end_; }
    bool isFull() const { return end_ >= capacity; }
    const Link& operator[](uint64_t position) const { return links_[position % capacity]; }

    void add(const Link& link) {
        if (isFull()) markUnprovable((*this)[first()].serial);
        links_[end_++ % capacity] = link;
        settled = std::max(settled, first());
    }

    void markComplete(uint64_t serial) { complete = std::max(complete, serial); }
    void markUnprovable(uint64_t serial) { unprovable = std::max(unprovable, serial); }

  private:
    std::array<Link, capacity> links_{};
    uint64_t end_ = 0;
};

}  // namespace vkfd::sync
