/** The sizes past which a spec is refused. */
export const SPEC_BOUNDS = {
  bytes: 100_000,
  aliases: 50,
  depth: 12,
  order: 24,
  layers: 200,
  listLength: 64,
  expressionLength: 200,
  shapes: 400,
  corners: 500,
} as const;
