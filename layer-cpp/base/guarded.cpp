#include "base/guarded.h"

#include <pthread.h>

namespace vkfd {
namespace {

constinit std::mutex mutexListLock;
constinit ForkSafeMutex* oldestMutex = nullptr;
constinit ForkSafeMutex* newestMutex = nullptr;
constinit unsigned forksSinceStart = 0;

}  // namespace

unsigned forkDepth() { return forksSinceStart; }

ForkSafeMutex::ForkSafeMutex() {
    // The first one is a global, made while the library loads.
    [[maybe_unused]] static const int registered = pthread_atfork(lockAll, unlockAll, [] {
        ++forksSinceStart;
        unlockAll();
    });
    const std::lock_guard<std::mutex> listLock(mutexListLock);
    older_ = std::exchange(newestMutex, this);
    (older_ != nullptr ? older_->newer_ : oldestMutex) = this;
}

ForkSafeMutex::~ForkSafeMutex() {
    const std::lock_guard<std::mutex> listLock(mutexListLock);
    (older_ != nullptr ? older_->newer_ : oldestMutex) = newer_;
    (newer_ != nullptr ? newer_->older_ : newestMutex) = older_;
}

void ForkSafeMutex::lockAll() {
    mutexListLock.lock();
    for (ForkSafeMutex* each = oldestMutex; each != nullptr; each = each->newer_) each->lock();
}

void ForkSafeMutex::unlockAll() {
    for (ForkSafeMutex* each = oldestMutex; each != nullptr; each = each->newer_) each->unlock();
    mutexListLock.unlock();
}

}  // namespace vkfd
