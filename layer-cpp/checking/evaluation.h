#pragma once

#include <concepts>

#include "checking/path.h"
#include "model/call.h"

namespace vkfd {

/// Evaluates rules on one subject, and words what they find.
/// A rule is a plain C++ expression. A fact that is unknown reads as zero, and spoils the expression that read it.
class Evaluation {
  public:
    explicit Evaluation(Call& call) : call_(call) {}

    Call& call() const { return call_; }

    template <class T>
    T read(Known<T> fact) {
        if (!fact) spoil();
        return fact ? *std::move(fact) : T();
    }

    /// Some facts are always known.
    bool read(std::same_as<bool> auto fact) { return fact; }

    template <class T>
    const T& read(const T* pointer) {
        static constexpr T zeros{};
        if (pointer == nullptr) spoil();
        return pointer != nullptr ? *pointer : zeros;
    }

    void spoil() { isSpoiled_ = true; }
    bool exchangeSpoiled(bool isSpoiled) { return std::exchange(isSpoiled_, isSpoiled); }

    bool knows(const auto& expression) {
        const bool outer = exchangeSpoiled(false);
        static_cast<void>(expression());
        return !exchangeSpoiled(outer);
    }

    /// Whether the condition is known to be true.
    bool breaks(const auto& condition) {
        do {
            isSpoiled_ = false;
            if (!condition() || isSpoiled_) return false;
        } while (call_.verifyAnswers());
        return true;
    }

    void forEach(const auto& list, const auto& visit) {
        isSpoiled_ = false;
        const auto items = list();
        if (isSpoiled_) return;
        for (size_t index = 0; const auto& item : items) visit(item, index++);
    }

    /// What the next finding rests on. Unless that is nothing, it is a warning.
    void assume(std::string assumption) { call_.note<Draft>().assumption = std::move(assumption); }

    /// Counts the fault, and says whether anyone wants to hear of it.
    /// Being cold, it has the compiler move the wording of every message out of the way of valid calls.
    [[gnu::cold]] bool admit(const Message& message);

    /// The text of the next finding shows these.
    void show(Object object) { call_.note<Draft>().objects.push_back(object); }
    void show(std::vector<Frame> stack) { call_.note<Draft>().stacks.push_back({std::move(stack)}); }

    void report(const Message& message, const Path& field, std::initializer_list<Object> objects,
                std::string_view found, const char* fix);

  private:
    struct Draft {
        std::string assumption;
        std::vector<Object> objects;
        std::vector<FindingStack> stacks;
        Admission admission;

        Severity severityOf(const Message& message) const {
            return assumption.empty() ? message.severity : Severity::warning;
        }
    };

    Call& call_;
    bool isSpoiled_ = false;
};

}  // namespace vkfd
