/** A path that check-e2e provides. */
export function provided(name: "FDMC" | "CHROMIUM" | "CODE_SERVER"): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Run this test through check-e2e.`);
  return value;
}
