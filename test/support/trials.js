const assert = require("node:assert/strict");
const fc = require("fast-check");
const { withSites } = require("../../src/model/trial");

const PAPER = [
  ["Latvia", 3, 10000, 200, [0.02, 0.04, 0.05, 0.08]],
  ["Russia", 20, 40000, 500, [0.03, 0.06, 0.06, 0.28]],
  ["Ukraine", 15, 15000, 750, [0.02, 0.04, 0.05, 0.06]],
  ["United States", 10, 15000, 500, [0.03, 0.04, 0.05, 0.06, 0.08, 0.08, 0.11, 0.11, 0.14, 0.14, 0.16, 0.18]],
  ["Poland", 8, 10000, 400, [0.01, 0.02, 0.04, 0.04, 0.04, 0.06]],
];

/** The paper's Tables 2 and 3, under the paper's settings unless changed. */
function paperTrial(changes = {}) {
  return {
    patients: 600,
    kitCost: 4000,
    kitsAvailable: null,
    lowestReorderPoint: 1,
    shipmentCount: "Approximate",
    fillRateMethod: "Exact",
    depots: PAPER.map(([country, leadTime, fixedCost, costPerKit]) => ({
      country,
      leadTime,
      fixedCost,
      costPerKit,
      containerSize: 40,
    })),
    sites: PAPER.flatMap(([country, , , , rates], depot) =>
      rates.map((rate, i) => ({ name: `${country} ${i + 1}`, country, rate, leadTime: 1, target: 0.99, depot })),
    ),
    ...changes,
  };
}

/** Each depot's r and Q in the published plan. */
const PUBLISHED_RULES = [
  [2, 13],
  [6, 39],
  [1, 16],
  [6, 36],
  [1, 15],
].map(([reorderPoint, orderQuantity]) => ({ reorderPoint, orderQuantity }));

const DEFAULTS = { lowestReorderPoint: 0, shipmentCount: "Expected" };

/** Random trials of every shape. Round figures and zeros are common on purpose: they make ties. */
function trials({ patients: [fewest, most], depots, containers }) {
  const depot = fc.record({
    leadTime: fc.constantFrom(0, 1, 3, 10, 25),
    fixedCost: fc.constantFrom(0, 10, 100, 1000, 7300),
    costPerKit: fc.constantFrom(0, 1, 25, 310),
    containerSize: fc.constantFrom(...containers),
  });
  const site = fc.record({
    rate: fc.integer({ min: 1, max: 60 }).map((n) => n / 100),
    leadTime: fc.constantFrom(0, 0.5, 1, 4),
    target: fc.constantFrom(0.6, 0.9, 0.95, 0.99, 0.999),
    place: fc.integer({ min: 0, max: 11 }),
  });
  return fc
    .record({
      patients: fc.integer({ min: fewest, max: most }),
      kitCost: fc.constantFrom(0, 0.01, 10, 100, 4000),
      lowestReorderPoint: fc.constantFrom(0, 0, 1, 2),
      shipmentCount: fc.constantFrom("Expected", "Approximate"),
      fillRateMethod: fc.constantFrom("Exact", "Exact", "Two-moment"),
      depots: fc.array(depot, { minLength: depots, maxLength: depots }),
      sites: fc.array(site, { minLength: depots, maxLength: 2 * depots + 2 }),
    })
    .map((trial) => {
      const sites = trial.sites.map(({ place, ...rest }, i) => {
        const index = place === 11 ? null : (place + i) % depots;
        return { ...rest, name: `Site ${i + 1}`, country: `Country ${index ?? "X"}`, depot: index };
      });
      const named = trial.depots.map((d, i) => ({ ...d, country: `Country ${i}` }));
      const lowestReorderPoint = Math.min(trial.lowestReorderPoint, trial.patients);
      return withSites({ ...trial, lowestReorderPoint, kitsAvailable: null, depots: named, sites }, () => true);
    });
}

/** Runs a property on a fixed seed. PROPERTY_RUNS multiplies the number of cases, for a longer hunt. */
function forAll(arbitraries, runs, check) {
  const numRuns = runs * Number(process.env.PROPERTY_RUNS ?? 1);
  fc.assert(
    fc.property(...arbitraries, (...values) => void check(...values)),
    { seed: 2012, numRuns },
  );
}

function near(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

let loading;
const loadHighs = () => (loading ??= require("highs")());

module.exports = { DEFAULTS, forAll, loadHighs, near, paperTrial, PUBLISHED_RULES, trials };
