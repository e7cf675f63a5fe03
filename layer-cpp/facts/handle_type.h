#pragma once

#include <optional>

namespace vkfd::facts {

class HandleType {
  public:
    struct Row {
        bool byCopy;
        bool isOpaque;
    };

    HandleType() = default;
    explicit HandleType(Row row) : row_(row) {}

    bool isDescriptor() const { return row_.has_value(); }
    bool isOpaque() const { return row_ && row_->isOpaque; }
    bool byCopy() const { return row_ && row_->byCopy; }

  private:
    std::optional<Row> row_;
};

}  // namespace vkfd::facts
