// Acquiring a real dma-buf that has a real fence on it.
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <sys/ioctl.h>

#include "harness/all.h"
#include "harness/use.h"

namespace {

constexpr const char* tooEarly = "VKFD-acquire-before-write-ends";

/// Unfinished work of another device, which vgem plays. It ends with this object, or by itself after ten seconds.
class PendingWork {
  public:
    enum class Kind : uint32_t { read, write };

    PendingWork(int dmaBufFd, Kind kind) {
        // From drm.h and vgem_drm.h, which Debian's kernel headers leave out.
        struct {
            uint32_t handle, flags;
            int32_t fd;
        } import{0, 0, dmaBufFd};
        EXPECT(ioctl(vgem_, _IOWR('d', 0x2e, decltype(import)), &import) == 0);
        struct {
            uint32_t handle, flags, fence, padding;
        } attach{import.handle, static_cast<uint32_t>(kind), 0, 0};
        EXPECT(ioctl(vgem_, _IOWR('d', 0x41, decltype(attach)), &attach) == 0);
    }
    PendingWork(const PendingWork&) = delete;
    PendingWork& operator=(const PendingWork&) = delete;
    ~PendingWork() { close(vgem_); }

  private:
    int vgem_ = open("/dev/vgem", O_RDWR | O_CLOEXEC);
};

struct Consumer {
    enum class Side { importer, exporter };

    explicit Consumer(Side side = Side::importer) {
        VkDeviceMemory memory = allocate(gpu, {dmaBuf});
        fd = exportMemory(gpu, memory, dmaBuf);
        if (side == Side::importer) {
            gpu.dropLast();
            memory = importMemory(gpu, dup(fd), {}, dmaBuf);
        }
        buffer = bufferOn(gpu, memory, usableBufferInfo(), 0, dmaBuf);
        frame = recorded(gpu, [&](VkCommandBuffer commands) {
            record(commands, acquireOf(buffer));
            record(commands, releaseOf(buffer));
        });
    }
    Consumer(const Consumer&) = delete;
    Consumer& operator=(const Consumer&) = delete;
    ~Consumer() { close(fd); }

    VkSemaphore writersFence() {
        dma_buf_export_sync_file exported{DMA_BUF_SYNC_READ, -1};
        EXPECT(ioctl(fd, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &exported) == 0);
        VkSemaphore semaphore = createSemaphore(gpu);
        importFd(gpu, semaphore, exported.fd, syncFdSemaphore, temporarily);
        return semaphore;
    }

    UseGpu gpu;
    int fd = -1;
    VkBuffer buffer = VK_NULL_HANDLE;
    VkCommandBuffer frame = VK_NULL_HANDLE;
};

constexpr auto writing = PendingWork::Kind::write;

}  // namespace

RULE(tooEarly, "the submission does not wait for the writer", radv | nvk) {
    Consumer consumer;
    const PendingWork work(consumer.fd, writing);
    submit(consumer.gpu, faulty ? Batch{.commands = consumer.frame}
                                : Batch{.waits = {consumer.writersFence()}, .commands = consumer.frame});
}

RULE(tooEarly, "the exporter takes it back from a writer, not from a reader", guest | radv) {
    Consumer consumer(Consumer::Side::exporter);
    const PendingWork work(consumer.fd, faulty ? writing : PendingWork::Kind::read);
    submit(consumer.gpu, {.commands = consumer.frame});
}

RULE(tooEarly, "only the first frame has an earlier submission that waits", radv) {
    Consumer consumer;
    for (int frame = 0; frame < 2; ++frame) {
        OK(vkQueueWaitIdle(consumer.gpu.queue));
        const PendingWork work(consumer.fd, writing);
        if (frame == 0 || !faulty) submit(consumer.gpu, {.waits = {consumer.writersFence()}});
        submit(consumer.gpu, {.commands = consumer.frame});
    }
}

SILENT("a dma-buf is acquired after its writer has finished", radv) {
    Consumer consumer;
    { const PendingWork work(consumer.fd, writing); }
    run(consumer.gpu, consumer.frame);
}

SILENT("the pending fence of a dma-buf may be that of this device's last frame", radv) {
    Consumer consumer;
    run(consumer.gpu, [&](VkCommandBuffer commands) {
        record(commands, acquireOf(consumer.buffer));
        vkCmdFillBuffer(commands, consumer.buffer, 0, VK_WHOLE_SIZE, 1);
        record(commands, releaseOf(consumer.buffer));
    });
    const PendingWork work(consumer.fd, writing);
    submit(consumer.gpu, {.commands = consumer.frame});
}

SILENT("the descriptors that check_use keeps are few, and go with their memory", radv | alone) {
    constexpr int limit = 256, imports = 40;
    limitOpenFiles(limit);
    UseGpu gpu;
    importNewMemory(gpu, dmaBuf);
    gpu.dropLast();
    const int before = countOpenFiles();
    for (int made = 0; made < imports; ++made) importNewMemory(gpu, dmaBuf);
    EXPECT(countOpenFiles() == before + limit / 8);
    for (int made = 0; made < imports; ++made) gpu.dropLast();
    EXPECT(countOpenFiles() == before);
}
