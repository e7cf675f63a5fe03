#pragma once

#include <type_traits>
#include <utility>

namespace vkfd {

template <class Signature>
class FunctionRef;

/// A callable that is borrowed, not copied, so that passing one never allocates.
template <class Result, class... Args>
class FunctionRef<Result(Args...)> {
  public:
    template <class Callable, class = std::enable_if_t<!std::is_same_v<Callable, FunctionRef>>>
    FunctionRef(const Callable& callable)
        : callable_(&callable), invoke_([](const void* target, Args... args) -> Result {
              return (*static_cast<const Callable*>(target))(std::forward<Args>(args)...);
          }) {}

    Result operator()(Args... args) const { return invoke_(callable_, std::forward<Args>(args)...); }

  private:
    const void* callable_;
    Result (*invoke_)(const void*, Args...);
};

}  // namespace vkfd
