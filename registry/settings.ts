/** The layer's settings. The C++ that reads them, the manifest, `vkfd run --set` and the manual all come from here. */

interface Described {
  readonly key: string;
  readonly label: string;
  readonly description: string;
}

export type Setting = Described &
  (
    | { readonly type: "bool"; readonly default: boolean }
    | { readonly type: "count"; readonly default: number }
    | { readonly type: "file" | "text"; readonly default: string }
    | { readonly type: "list"; readonly default: readonly [] }
    | {
        readonly type: "flags";
        readonly default: readonly string[];
        /** Each allowed value, with what it means. */
        readonly flags: Readonly<Record<string, string>>;
      }
  );

export const layerName = "VK_LAYER_VKFD_interop";
export const environmentPrefix = "VK_VKFD_INTEROP_";
export const settingsFilePrefix = "vkfd_interop.";

export const settings: readonly Setting[] = [
  {
    key: "debug_action",
    label: "Debug action",
    description: "What to do with a message, besides giving it to the program's callbacks.",
    type: "flags",
    default: ["VK_DBG_LAYER_ACTION_DEFAULT"],
    flags: {
      VK_DBG_LAYER_ACTION_DEFAULT: "Log it if the program has no callback, or if log_filename is set",
      VK_DBG_LAYER_ACTION_LOG_MSG: "Always log it",
      VK_DBG_LAYER_ACTION_BREAK: "Raise SIGTRAP, to stop in a debugger",
      VK_DBG_LAYER_ACTION_IGNORE: "Nothing",
      VK_DBG_LAYER_ACTION_CALLBACK: "Nothing; accepted as the Khronos layer has it",
      VK_DBG_LAYER_ACTION_DEBUG_OUTPUT: "Nothing; accepted as the Khronos layer has it",
    },
  },
  {
    key: "log_filename",
    label: "Log file",
    description: "The file that the log is appended to, or stdout, or stderr. Standard error if empty.",
    type: "file",
    default: "",
  },
  {
    key: "report_flags",
    label: "Severities",
    description: "The severities to report.",
    type: "flags",
    default: ["error", "warn"],
    flags: {
      error: "The program or driver breaks a requirement",
      warn: "Probably a fault",
      perf: "Unused; accepted as the Khronos layer has it",
      info: "Unused; accepted as the Khronos layer has it",
      debug: "Unused; accepted as the Khronos layer has it",
    },
  },
  {
    key: "message_id_filter",
    label: "Muted messages",
    description: "Ids, or message numbers in decimal or hexadecimal, never to report.",
    type: "list",
    default: [],
  },
  {
    key: "enable_message_limit",
    label: "Limit repeats",
    description: "Whether duplicate_message_limit applies.",
    type: "bool",
    default: true,
  },
  {
    key: "duplicate_message_limit",
    label: "Repeats of one id",
    description: "How often an instance gives one id to callbacks and the log. 0 is no limit.",
    type: "count",
    default: 10,
  },
  {
    key: "report_filename",
    label: "Report file",
    description: "A file to append findings to, as JSON Lines.",
    type: "file",
    default: "",
  },
  {
    key: "report_limit",
    label: "Reported repeats of one id",
    description: "How often an instance writes one id to the report file. 0 is no limit.",
    type: "count",
    default: 1000,
  },
  {
    key: "skip_faulty_calls",
    label: "Skip faulty calls",
    description: "Keep a call that has an error from the driver, as if a callback had returned VK_TRUE.",
    type: "bool",
    default: false,
  },
  {
    key: "tag_origins",
    label: "Tag exported descriptors",
    description: "Attach a record of its origin to each exported descriptor, for the importer to check.",
    type: "bool",
    default: true,
  },
  {
    key: "track_ownership",
    label: "Track ownership",
    description:
      "Give the driver a duplicate at each import and keep the program's number reserved, to catch later use of it; " +
      "report descriptors still open at exit. vkfd run turns this on.",
    type: "bool",
    default: false,
  },
  {
    key: "leak_threshold",
    label: "Leak threshold",
    description:
      "How many unreleased descriptors count as piling up. 0 is a quarter of the process's limit, and at most 512.",
    type: "count",
    default: 0,
  },
  {
    key: "check_driver",
    label: "Check the driver",
    description: "Check the driver's side of each import and export, under VKFD-driver-* ids.",
    type: "bool",
    default: false,
  },
  {
    key: "check_use",
    label: "Check use",
    description:
      "Follow shared buffers and images through barriers and submits. Nothing else intercepts vkCmd* commands.",
    type: "bool",
    default: false,
  },
  {
    key: "stall_seconds",
    label: "Seconds until a stall",
    description:
      "How long a host wait behind a shared payload lasts before VKFD-wait-stalled. 0 is off; vkfd run sets 5.",
    type: "count",
    default: 0,
  },
  {
    key: "label",
    label: "Label",
    description: "Text to store with each finding and event, such as a test's name.",
    type: "text",
    default: "",
  },
  {
    key: "test_log",
    label: "Test log",
    description:
      "The file in which a test runner names each test as it starts. Findings and events then carry that name.",
    type: "file",
    default: "",
  },
  {
    key: "test_pattern",
    label: "Test pattern",
    description:
      "What such a line holds, with * for the name. If empty, the lines of GoogleTest and of deqp, printed or logged.",
    type: "text",
    default: "",
  },
  {
    key: "trace_filename",
    label: "Trace file",
    description: "A file to append every sharing event to, as JSON Lines.",
    type: "file",
    default: "",
  },
  {
    key: "trace_limit",
    label: "Size of the trace",
    description: "The size in MiB at which the trace ends, with a notice. 0 is no limit.",
    type: "count",
    default: 256,
  },
];
