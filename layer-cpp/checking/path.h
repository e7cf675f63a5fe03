#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace vkfd {

/// Names a field, such as `pAllocateInfo->pNext<VkImportMemoryFdInfoKHR>.fd`. Each step points to the one before it on
/// the stack, so a path costs nothing until it is printed.
class Path {
  public:
    Path() = default;

    Path member(const char* name) const { return {this, Step::member, name, 0}; }
    Path pointer(const char* name) const { return {this, Step::pointer, name, 0}; }
    Path chained(const char* structName) const { return {this, Step::chained, structName, 0}; }
    Path index(size_t position) const { return {this, Step::index, "", position}; }

    std::string str() const {
        if (parent_ == nullptr) return {};
        std::string text = parent_->str();
        if (step_ == Step::index) return text + "[" + std::to_string(index_) + "]";
        if (!text.empty()) text += parent_->step_ == Step::pointer ? "->" : ".";
        return step_ == Step::chained ? text + "pNext<" + name_ + ">" : text + name_;
    }

  private:
    enum class Step : uint8_t { member, pointer, chained, index };

    Path(const Path* parent, Step step, const char* name, size_t index)
        : parent_(parent), step_(step), name_(name), index_(index) {}

    const Path* parent_ = nullptr;
    Step step_ = Step::member;
    const char* name_ = "";
    size_t index_ = 0;
};

}  // namespace vkfd
