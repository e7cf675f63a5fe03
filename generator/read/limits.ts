/** Each is many times what the real registry needs. Input past one is refused before any work is spent on it. */
export const limits = {
  vkXmlBytes: 64 << 20,
  validUsageBytes: 256 << 20,
  /** Of XML elements, JSON values and the brackets in a `depends` expression. */
  nesting: 64,
  conditionCharacters: 4096,
} as const;
