#pragma once

#include <memory>

#include "generated/settings.h"
#include "report/channel.h"
#include "report/finding.h"

namespace vkfd {

/// The files that one instance's findings go to. What a file does not take goes to standard error.
class Outputs {
  public:
    explicit Outputs(const Settings& settings);

    bool keepsFindings() const { return report_ != nullptr || channel_ != nullptr; }
    Channel* channel() const { return channel_.get(); }

    /// To the report and to `vkfd run`, which prints less of a finding that is also logged.
    void write(const Finding& finding, bool isLast, bool isLogged) const;
    void log(std::string_view text) const;

    /// The instance is gone, and the program may expect its descriptors to be gone too.
    void letGo() const;

  private:
    std::unique_ptr<HeldFile> report_;
    std::unique_ptr<HeldFile> log_;
    std::unique_ptr<Channel> channel_;
    int logStream_;
};

}  // namespace vkfd
