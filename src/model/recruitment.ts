import { atLeast, poisson, tailsOf } from "./distribution";

/**
 * Days to enrol all patients: the mean of Gamma(S, total rate), or the time that is met with the given confidence.
 * 600 patients at 2.18 a day take 275.2 days, and at most 289.7 in nine trials of ten.
 */
export function recruitmentDays(patients: number, rate: number, confidence?: number): number {
  if (confidence === undefined) return patients / rate;
  // P(Gamma(S) ≤ x) = P(Poisson(x) ≥ S). A general gamma quantile would make the cell functions' script many times larger.
  const inTime = (expected: number): boolean => {
    const arrivals = poisson(expected);
    if (confidence <= 0.5) return atLeast(tailsOf(arrivals), patients) >= confidence;
    const tooFew = arrivals.values.slice(0, Math.max(0, patients - arrivals.first));
    return tooFew.reduce((total, chance) => total + chance, 0) <= 1 - confidence;
  };
  let early = 0;
  let late = patients + 10 * Math.sqrt(patients) + 40;
  while (late - early > 1e-13 * late) {
    const middle = (early + late) / 2;
    if (inTime(middle)) late = middle;
    else early = middle;
  }
  return late / rate;
}
