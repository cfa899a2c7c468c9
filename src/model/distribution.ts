/** A distribution on the whole numbers: `values[i]` belongs to `first + i`. */
export interface Distribution {
  first: number;
  values: number[];
}

/** Probabilities below this are dropped. Even 10,000 of them together stay far below the last bit of 1. */
export const NEGLIGIBLE = 1e-22;

/**
 * Builds outward from the mode and then normalizes. Starting at 0 would fail, since exp(-mean) underflows above 745.
 * @param ratio P(k + 1) / P(k)
 */
function fromMode(mode: number, last: number, ratio: (k: number) => number): Distribution {
  const values: number[] = [];
  let total = 1;
  for (let k = mode - 1, term = 1; k >= 0 && (term /= ratio(k)) > NEGLIGIBLE; k--) {
    values.push(term);
    total += term;
  }
  const first = mode - values.length;
  values.reverse().push(1);
  for (let k = mode, term = 1; k < last && (term *= ratio(k)) > NEGLIGIBLE; k++) {
    values.push(term);
    total += term;
  }
  for (let i = 0; i < values.length; i++) values[i] /= total;
  return { first, values };
}

export function poisson(mean: number): Distribution {
  return fromMode(Math.floor(mean), Infinity, (k) => mean / (k + 1));
}

export function binomial(trials: number, chance: number): Distribution {
  if (chance >= 1) return { first: trials, values: [1] };
  const odds = chance / (1 - chance);
  const mode = Math.min(trials, Math.floor((trials + 1) * chance));
  return fromMode(mode, trials, (k) => (odds * (trials - k)) / (k + 1));
}

/** The largest value with more than a negligible chance. */
export function lastOf({ first, values }: Distribution): number {
  return first + values.length - 1;
}

export function chanceOf({ first, values }: Distribution, k: number): number {
  return k < first || k >= first + values.length ? 0 : values[k - first];
}

/** Turns P(X = k) into P(X ≥ k), adding from the far end so that small tails keep their digits. */
export function tailsOf({ first, values }: Distribution): Distribution {
  const tails = values.slice();
  for (let i = tails.length - 2; i >= 0; i--) tails[i] += tails[i + 1];
  return { first, values: tails };
}

/** P(X ≥ k), from the result of `tailsOf`. */
export function atLeast({ first, values }: Distribution, k: number): number {
  if (k <= first) return 1;
  return k >= first + values.length ? 0 : values[k - first];
}

/** Whether a chance reaches its target. The allowance keeps rounding from deciding an exact tie. */
export function meets(chance: number, target: number): boolean {
  return chance >= target * (1 - 1e-12);
}

/** The least whole number from `lowest` up that passes a test which, once passed, stays passed. */
export function leastPassing(lowest: number, passes: (k: number) => boolean): number {
  let failing = lowest - 1;
  let passing = lowest;
  for (let step = 1; !passes(passing); step *= 2) {
    failing = passing;
    passing += step;
  }
  while (passing - failing > 1) {
    const middle = Math.floor((passing + failing) / 2);
    if (passes(middle)) passing = middle;
    else failing = middle;
  }
  return passing;
}
