#include "report/outputs.h"

#include <cerrno>

#include "base/json.h"
#include "os/files.h"
#include "os/once.h"

namespace vkfd {
namespace {

std::unique_ptr<HeldFile> appendingTo(const std::string& path) {
    return path.empty() ? nullptr : std::make_unique<HeldFile>(absolutePath(path), HeldFile::Mode::append);
}

void warnUnwritable(const HeldFile& file) {
    warnOnce(file.path() + ": cannot write it: " + errorText(errno) + "; writing to standard error instead");
}

std::string inodeJson(const Known<raw::Status>& status) {
    return toJson(status ? std::to_string(status->inode.device) + ":" + std::to_string(status->inode.number) : "");
}

}  // namespace

Outputs::Outputs(const Settings& settings)
    : report_(appendingTo(settings.reportFilename)),
      channel_(Channel::open()),
      logStream_(equalsIgnoringCase(settings.logFilename, "stdout") ? standardOutput : standardError) {
    if (logStream_ == standardError && !equalsIgnoringCase(settings.logFilename, "stderr"))
        log_ = appendingTo(settings.logFilename);
    // `vkfd run` makes up for a report that is out of reach. Otherwise an unwritable file is better known now.
    const bool hasChannel = channel_ != nullptr && !channel_->isJournal;
    if (report_ != nullptr && !hasChannel && !report_->status()) warnUnwritable(*report_);
    // An empty line shows that the layer ran.
    if (channel_ != nullptr && !channel_->file.append(hasChannel ? "" : "\n")) warnUnwritable(channel_->file);
}

void Outputs::write(const Finding& finding, bool isLast, bool isLogged) const {
    const std::string json = reportJson(finding, isLast);
    const bool hasChannel = channel_ != nullptr && !channel_->isJournal;
    const auto appendOrShow = [&](HeldFile& file, const std::string& line) {
        if (file.append(line + "\n")) return;
        warnUnwritable(file);
        writeAll(standardError, json + "\n");
    };
    if (!hasChannel) {
        if (channel_ != nullptr) appendOrShow(channel_->file, json);
        if (report_ != nullptr) appendOrShow(*report_, json);
        return;
    }
    const bool isReported = report_ != nullptr && report_->append(json + "\n");
    const Known<raw::Status> logFile = !isLogged         ? unknown
                                       : log_ != nullptr ? log_->status()
                                                         : raw::statusOf(logStream_);
    const std::string places = jsonObject(
        {{"writtenTo", inodeJson(isReported ? report_->status() : unknown)}, {"loggedTo", inodeJson(logFile)}});
    appendOrShow(channel_->file, mergeJson(json, places));
}

void Outputs::log(std::string_view text) const {
    if (log_ != nullptr && log_->append(text)) return;
    if (log_ != nullptr) warnUnwritable(*log_);
    writeAll(logStream_, text);
}

void Outputs::letGo() const {
    for (HeldFile* file : {report_.get(), log_.get(), channel_ != nullptr ? &channel_->file : nullptr}) {
        if (file != nullptr) file->letGo();
    }
}

}  // namespace vkfd
