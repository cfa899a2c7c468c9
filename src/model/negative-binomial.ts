import { meets } from "./distribution";

/** A negative binomial by its mean and its spread θ = variance / mean − 1. A spread of 0 is a Poisson. */
export interface NegativeBinomial {
  mean: number;
  spread: number;
}

const RESCALE = 1e150;

/** ln(1 + θ) / θ. A negative binomial is a Poisson number of clumps, and this many clumps come per unit of its mean. */
export function clumpsPerUnit(spread: number): number {
  return spread < 1e-12 ? 1 : Math.log1p(spread) / spread;
}

/**
 * Adds P(0), P(1), … until `count` terms are in or their sum meets `target`. The terms are kept in a moving scale,
 * because P(0) underflows for a large mean.
 */
function accumulate({ mean, spread }: NegativeBinomial, count: number, target: number): [count: number, sum: number] {
  let logScale = -mean * clumpsPerUnit(spread);
  let scale = Math.exp(logScale);
  let term = 1;
  let total = 0;
  let k = 0;
  while (k < count && !meets(total * scale, target)) {
    total += term;
    term *= (mean + k * spread) / ((k + 1) * (1 + spread));
    k++;
    if (term > RESCALE) {
      term /= RESCALE;
      total /= RESCALE;
      logScale += Math.log(RESCALE);
      scale = Math.exp(logScale);
    } else if (term < total * 1e-25) {
      return [k, 1];
    }
  }
  return [k, Math.min(1, total * scale)];
}

/** P(X < stock) */
export function chanceBelow(distribution: NegativeBinomial, stock: number): number {
  return accumulate(distribution, stock, Infinity)[1];
}

/** The least stock with P(X < stock) ≥ target, or `most` if that is less. */
export function stockFor(distribution: NegativeBinomial, target: number, most: number): number {
  return accumulate(distribution, most, target)[0];
}
