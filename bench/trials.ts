import { SeededRandom } from "../src/model/random";
import type { Trial } from "../src/model/trial";

export interface Size {
  sites: number;
  depots: number;
  patients: number;
  containerSize: number | null;
  /** Mean recruitment time, which sets the rates. */
  days?: number;
}

/** A trial drawn from a fixed seed. As in real ones, a few countries and a few sites enrol most of the patients. */
export function drawTrial({ sites, depots, patients, containerSize, days = 900 }: Size): Trial {
  const random = new SeededRandom(7);
  const between = (low: number, high: number): number => low + Math.floor(random.next() * (high - low + 1));
  const weights = Array.from({ length: sites }, () => Math.log(random.next()) * Math.log(random.next()) + 0.02);
  const scale = patients / days / weights.reduce((a, b) => a + b);
  return {
    patients,
    kitCost: 300,
    kitsAvailable: null,
    lowestReorderPoint: 0,
    shipmentCount: "Expected",
    fillRateMethod: "Exact",
    depots: Array.from({ length: depots }, (_, depot) => ({
      country: `Country ${depot + 1}`,
      leadTime: between(3, 30),
      fixedCost: 500 * between(2, 20),
      costPerKit: between(5, 40),
      containerSize,
    })),
    sites: weights.map((weight, site) => {
      const depot = site < depots ? site : Math.floor(depots * random.next() ** 2.5);
      const rate = Number((weight * scale).toPrecision(3));
      return {
        name: `Site ${site + 1}`,
        country: `Country ${depot + 1}`,
        rate,
        leadTime: between(1, 4),
        target: 0.99,
        depot,
      };
    }),
  };
}
