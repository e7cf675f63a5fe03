#include "os/alarm.h"

#include <linux/futex.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "base/guarded.h"
#include "os/sandbox.h"

namespace vkfd {

/// Those that are set, in a list through the stacks of their threads.
class Alarms {
  public:
    /// True if the caller is to start the thread.
    bool add(Alarm& alarm) {
        // The child of a fork has none of the other threads.
        if (forkDepth_ != forkDepth()) *this = {};
        alarm.older_ = std::exchange(newest_, &alarm);
        idleLooks_ = 0;
        return !std::exchange(hasThread_, true);
    }

    bool tryRemove(Alarm& alarm) {
        if (alarm.phase_ == Alarm::Phase::ringing) return false;
        Alarm** link = &newest_;
        while (*link != nullptr && *link != &alarm) link = &(*link)->older_;
        if (*link != nullptr) *link = alarm.older_;
        return true;
    }

    static void* watch(void* unused);

  private:
    Alarm* takeDue() {
        for (Alarm* alarm = newest_; alarm != nullptr; alarm = alarm->older_) {
            if (alarm->phase_ != Alarm::Phase::set || alarm->due_ > std::chrono::steady_clock::now()) continue;
            alarm->phase_ = Alarm::Phase::ringing;
            return alarm;
        }
        return nullptr;
    }

    bool keepsThread() {
        constexpr unsigned maxIdleLooks = 8;
        return hasThread_ = newest_ != nullptr || ++idleLooks_ < maxIdleLooks;
    }

    Alarm* newest_ = nullptr;
    bool hasThread_ = false;
    unsigned idleLooks_ = 0;
    unsigned forkDepth_ = forkDepth();
};

namespace {

Immortal<Guarded<Alarms>> alarms;

/// On a futex, which a sandbox that comes later still allows.
void sleepFor(long milliseconds) {
    const int error = errno, never = 0;
    const long duration[] = {0, milliseconds * 1'000'000};
    syscall(SYS_futex, &never, FUTEX_WAIT_PRIVATE, 0, duration);
    errno = error;
}

/// If this fails, no alarm ever rings.
void startThread() {
    if (sandbox::confines()) return;
    const int error = errno;
    // The program's signals are for its own threads, but a sandbox's trap must reach its handler.
    sigset_t all, before;
    sigfillset(&all);
    sigdelset(&all, SIGSYS);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t thread{};
    if (pthread_create(&thread, nullptr, Alarms::watch, nullptr) == 0) pthread_detach(thread);
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    errno = error;
}

}  // namespace

void* Alarms::watch(void* /*unused*/) {
    do {
        sleepFor(250);
        while (Alarm* due = alarms->with([](Alarms& all) { return all.takeDue(); })) {
            due->ring_();
            alarms->with([&](Alarms&) { due->phase_ = Alarm::Phase::rung; });
        }
    } while (alarms->with([](Alarms& all) { return all.keepsThread(); }));
    return nullptr;
}

Alarm::Alarm(std::chrono::nanoseconds delay, FunctionRef<void()> ring)
    : due_(std::chrono::steady_clock::now() + delay), ring_(ring) {
    if (alarms->with([&](Alarms& all) { return all.add(*this); })) startThread();
}

Alarm::~Alarm() {
    while (!alarms->with([&](Alarms& all) { return all.tryRemove(*this); })) sleepFor(1);
}

}  // namespace vkfd
