// Drives sync::Tracker with seeded random programs, beside a model that keeps everything and runs the queues.
// The tracker must never claim what is false, and with a short history it must find all that is true.
#include <cstdio>
#include <cstdlib>
#include <map>
#include <random>

#include "model/sync/tracker.h"

namespace {

using namespace vkfd::sync;

constexpr Id objectsOfEachKind = 3, firstBinary = 10, firstTimeline = 20, firstFence = 30, queueCount = 2;

struct Batch {
    Id queue;
    std::map<Id, uint64_t> timelineWaits{};
    std::map<Id, uint64_t> timelineSignals{};
    bool isComplete = false;
};

/// A binary semaphore or a fence: a permanent payload, and perhaps a temporary one on top.
struct Binary {
    struct Payload {
        bool hasSignal = false;
        bool isKnown = true;
        bool isShared = false;
    };
    std::vector<Payload> payloads{1};
    /// The batch of its signal, while that has not been consumed.
    std::optional<size_t> batch;
    Work work;
};

class Simulation {
  public:
    explicit Simulation(unsigned seed) : seed_(seed), random_(seed) {
        for (Id index = 0; index < objectsOfEachKind; ++index) {
            tracker_.createSemaphore(firstBinary + index, 0, 0, std::nullopt);
            tracker_.createSemaphore(firstTimeline + index, 0, 0, 0);
            tracker_.createFence(firstFence + index, 0, false);
            binaries_[firstBinary + index] = binaries_[firstFence + index] = {};
        }
    }

    void run(int steps, bool isExact) {
        void (Simulation::*const actions[])() = {&Simulation::submit,       &Simulation::submit,  &Simulation::advance,
                                                 &Simulation::signalOnHost, &Simulation::observe, &Simulation::import,
                                                 &Simulation::consume};
        for (int step = 0; step < steps; ++step) {
            (this->*actions[below(std::size(actions))])();
            for (const auto& [id, binary] : binaries_) compare(id, binary, isExact);
        }
    }

    static inline long provenUnfinished = 0, provenDependent = 0;

  private:
    uint64_t below(uint64_t bound) { return random_() % bound; }
    Id any(Id first) { return first + below(objectsOfEachKind); }
    static bool isFence(Id id) { return id >= firstFence; }

    void expect(bool holds, const char* claim) const {
        if (holds) return;
        std::printf("seed %u: %s\n", seed_, claim);
        std::exit(1);
    }

    void submit() {
        Batch batch{below(queueCount)};
        const Work work = tracker_.beginBatch(batch.queue, true);
        if (const Id id = any(firstTimeline); below(2) == 0)
            tracker_.wait(work, id, batch.timelineWaits[id] = counters_[id] + below(3));
        if (const Id id = any(firstTimeline); below(2) == 0)
            tracker_.signal(work, id, batch.timelineSignals[id] = counters_[id] + 1 + below(3));
        for (const Id id : {any(firstBinary), any(firstFence)}) {
            Binary& binary = binaries_[id];
            if (binary.payloads.back().hasSignal || below(2) == 0) continue;
            isFence(id) ? tracker_.signalFence(work, id) : tracker_.signal(work, id, std::nullopt);
            binary.payloads.back() = {true, true, binary.payloads.back().isShared};
            binary.batch = batches_.size();
            binary.work = work;
        }
        batches_.push_back(batch);
    }

    /// Completes the oldest batch of the queue if its waits allow; returns whether it did.
    static bool runOne(std::vector<Batch>& batches, std::map<Id, uint64_t>& counters, Id queue) {
        for (Batch& batch : batches) {
            if (batch.queue != queue || batch.isComplete) continue;
            for (const auto& [id, value] : batch.timelineWaits) {
                if (counters[id] < value) return false;
            }
            for (const auto& [id, value] : batch.timelineSignals) counters[id] = std::max(counters[id], value);
            return batch.isComplete = true;
        }
        return false;
    }

    void advance() { runOne(batches_, counters_, below(queueCount)); }

    void signalOnHost() {
        const Id id = any(firstTimeline);
        if (below(3) == 0) tracker_.sawTimelineReach(id, ++counters_[id]);
    }

    void observe() {
        const Id timeline = any(firstTimeline), fence = any(firstFence);
        tracker_.sawTimelineReach(timeline, counters_[timeline]);
        if (const auto batch = binaries_[fence].batch; batch && batches_[*batch].isComplete)
            tracker_.sawFenceSignaled(fence);
    }

    void import() {
        const Id id = any(below(2) == 0 ? firstBinary : firstFence);
        const bool byCopy = below(8) != 0;
        const Transfer transfer{1, byCopy, byCopy || below(8) != 0};
        isFence(id) ? tracker_.importFence(id, transfer) : tracker_.importSemaphore(id, transfer);
        Binary& binary = binaries_[id];
        binary.payloads.resize(transfer.isTemporary ? 2 : 1);
        binary.payloads.back() = {byCopy, true, !byCopy};
        binary.batch.reset();
    }

    /// A wait, a reset or an export by copy.
    void consume() {
        const Id id = any(below(2) == 0 ? firstBinary : firstFence);
        Binary& binary = binaries_[id];
        const bool isExport = below(2) == 0, wasTemporary = binary.payloads.size() == 2;
        if (isFence(id)) {
            isExport ? tracker_.exportFence(id, {.byCopy = true}) : tracker_.resetFence(id);
        } else if (isExport) {
            tracker_.exportSemaphore(id, {.byCopy = true});
        } else {
            batches_.push_back({below(queueCount)});
            tracker_.wait(tracker_.beginBatch(batches_.back().queue, true), id, std::nullopt);
        }
        binary.payloads.resize(1);
        Binary::Payload& restored = binary.payloads.front();
        const bool isInDoubt = isFence(id) && isExport && wasTemporary && (restored.hasSignal || !restored.isKnown);
        if (isFence(id) || !wasTemporary) restored = {false, !isInDoubt, restored.isShared};
        binary.batch.reset();
    }

    bool isNotYet(const Question& question) {
        if (!question.isFence) return counters_[question.object] < question.value;
        const auto batch = binaries_[question.object].batch;
        expect(batch.has_value(), "asks about a fence that shows no work");
        return !batches_[batch.value_or(0)].isComplete;
    }

    bool proves(const Evidence& evidence) {
        const auto notYet = [&](const Question& question) { return isNotYet(question); };
        return std::any_of(evidence.blockers.begin(), evidence.blockers.end(), notYet) ||
               (!evidence.witnesses.empty() &&
                std::all_of(evidence.witnesses.begin(), evidence.witnesses.end(), notYet));
    }

    bool canNeverFinish(size_t index) const {
        auto batches = batches_;
        auto counters = counters_;
        while (runOne(batches, counters, 0) || runOne(batches, counters, 1)) continue;
        return !batches[index].isComplete;
    }

    void compare(Id id, const Binary& binary, bool isExact) {
        const Payloads& tracked =
            isFence(id) ? static_cast<Payloads&>(*tracker_.fences.find(id)) : *tracker_.semaphores.find(id);
        const Binary::Payload& payload = binary.payloads.back();
        const bool isKnown = payload.isKnown && !payload.isShared;
        expect(tracked.temporary.has_value() == (binary.payloads.size() == 2), "has the wrong permanence");
        expect(tracked.hasSignal() == (isKnown ? std::optional(payload.hasSignal) : std::nullopt),
               "has the wrong signal state");
        if (!binary.batch) return;

        const bool isUnfinished = !batches_[*binary.batch].isComplete;
        const bool isProven =
            proves(isFence(id) ? tracker_.evidenceThatBusy(id) : tracker_.evidenceThatUnfinished(binary.work));
        expect(!isProven || isUnfinished, "proves finished work unfinished");
        provenUnfinished += isProven ? 1 : 0;
        if (isFence(id)) return expect(isProven == isUnfinished || payload.isShared, "misses a busy fence");

        const bool isDependent = tracker_.dependsOnUnsubmittedSignal(id);
        if (isDependent || (isExact && isKnown))
            expect(isDependent == canNeverFinish(*binary.batch), "is wrong about a dependency");
        provenDependent += isDependent ? 1 : 0;
    }

    unsigned seed_;
    std::mt19937 random_;
    Tracker tracker_;
    std::vector<Batch> batches_;
    std::map<Id, uint64_t> counters_;
    std::map<Id, Binary> binaries_;
};

}  // namespace

int main() {
    for (unsigned seed = 1; seed <= 500; ++seed) Simulation(seed).run(120, true);
    // Long enough for every queue to forget its past.
    for (unsigned seed = 1001; seed <= 1004; ++seed) Simulation(seed).run(1500, false);
    std::printf("%ld %ld\n", Simulation::provenUnfinished, Simulation::provenDependent);
}
