/** A request that CTSC declines, with a message for the planner. Anything else that is thrown is a fault. */
export class Refusal extends Error {
  /** @param setting The name of the setting to change, if one is to blame. */
  constructor(
    message: string,
    readonly setting?: string,
  ) {
    super(message);
  }
}

/** Reports how far a long job has come, from 0 to 1. */
export type Progress = (fraction: number) => void;

/** Maps a step's own 0 to 1 onto its stretch of the whole job. */
export function within(progress: Progress | undefined, from: number, to: number): Progress {
  return (fraction) => progress?.(from + (to - from) * fraction);
}
