// A driver team's own rule: their hardware mishandles temporary imports of opaque semaphores.
// Use it with `vkfd run --rules team-rules.ts -- PROGRAM`.

const acme = 0x1234;

rule("ACME-no-temporary-opaque-semaphore", {
  on: "VkImportSemaphoreFdInfoKHR",
  text: "On ACME GPUs, an OPAQUE_FD semaphore must be imported permanently.",
  when: (info) => device().vendorId === acme && info.handleType === VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT,
  require: (info) => !has(info.flags, VK_SEMAPHORE_IMPORT_TEMPORARY_BIT),
  at: (info) => info.flags,
  found: (info) => `is ${info.flags}, for ${info.semaphore} on ${device().name}`,
  fix: "Import it once, permanently, or share a SYNC_FD each frame.",
});
