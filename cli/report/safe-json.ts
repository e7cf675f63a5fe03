/** JSON leaves some characters as they are that a terminal would act on, or that end an HTML script. */
export function safeJson(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[<\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escape);
}
