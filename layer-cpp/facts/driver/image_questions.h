#pragma once

#include "base/chain_copy.h"
#include "model/device.h"

namespace vkfd::query {

/// What the driver says of an image before it is created. Several rules want the same answers; each is asked once.
class ImageQuestions {
  public:
    ImageQuestions(const Device& device, const VkImageCreateInfo& info);

    const VkImageCreateInfo& info() const { return info_; }

    /// With a list of modifiers, the best answer: the driver will choose from it, and may choose well.
    Known<Support> support(VkExternalMemoryHandleTypeFlagBits type);
    Known<Support> supportWith(VkExternalMemoryHandleTypeFlagBits type, std::optional<uint64_t> modifier);
    Known<bool> allowsModifier(uint64_t modifier);

    /// The tightest limits among the image's handle types and modifiers.
    Known<VkImageFormatProperties> limits();

  private:
    struct Question {
        /// 0 asks about the image without external memory.
        VkExternalMemoryHandleTypeFlagBits type;
        std::optional<uint64_t> modifier;

        friend bool operator==(const Question&, const Question&) = default;
    };

    struct Answer {
        bool isSupported = false;
        Support support;
        VkImageFormatProperties limits{};
    };

    Known<Answer> answerTo(const Question& question);
    Known<Answer> askDriver(const Question& question) const;
    void forEachModifier(const auto& visit) const;

    const Device& device_;
    const VkImageCreateInfo& info_;
    VkExternalMemoryHandleTypeFlags types_ = 0;
    ChainCopy chain_;
    bool isChainWhole_;
    std::vector<std::pair<Question, Known<Answer>>> answers_;
};

}  // namespace vkfd::query
