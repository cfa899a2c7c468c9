import { type Plan, pricePlan } from "../model/plan";
import { type Progress, within } from "../model/refusal";
import type { Trial } from "../model/trial";
import { centralStockAtRisk } from "./risk";
import { simulate, type Simulation, type SimulationOptions } from "./simulate";

export interface StressOptions extends SimulationOptions {
  acceptedRisk: number;
}

/** A plan, and how it fared. */
export interface Played {
  plan: Plan;
  simulation: Simulation;
}

export interface StressTest extends Played {
  options: StressOptions;
  /** The plan with more stock at the sites that fell short, played on fresh patients. Null if none fell short. */
  repair: Played | null;
  /** The plan with the central stock for the accepted risk, played on the same patients. Null if none can be shown. */
  atRisk: Played | null;
}

const REPAIR_ROUNDS = 3;
/** Added to the seed for each check, far from the seeds that people type. */
const FRESH_SEED = 2 ** 40;

function repaired(trial: Trial, first: Played, options: StressOptions, progress: Progress): Played | null {
  const centralStock = first.plan.centralStock === first.plan.guaranteeStock ? undefined : first.plan.centralStock;
  let latest = first;
  for (let round = 1; round <= REPAIR_ROUNDS; round++) {
    const { plan: before, simulation } = latest;
    // A site that has been raised once is raised again if its check missed the target at all.
    const baseStocks = simulation.sites.map(({ short, stockForTarget }, i) => {
      const { baseStock } = before.sites[i];
      return short || baseStock > first.plan.sites[i].baseStock ? stockForTarget : baseStock;
    });
    if (baseStocks.every((stock, i) => stock === before.sites[i].baseStock)) break;
    const plan = pricePlan(trial, { rules: before.depots, baseStocks, centralStock });
    const stretch = within(progress, 1 - 4 ** (1 - round), 1 - 4 ** -round);
    latest = {
      plan,
      simulation: simulate(trial, plan, { ...options, seed: options.seed + round * FRESH_SEED }, stretch),
    };
  }
  return latest === first ? null : latest;
}

export function stressTest(trial: Trial, plan: Plan, options: StressOptions, progress?: Progress): StressTest {
  const { acceptedRisk, rateUncertainty } = options;
  const repairShare = rateUncertainty > 0 || plan.status === "evaluated" ? 1.3 : 0.1;
  const step = 1 / (1 + Number(acceptedRisk > 0) + repairShare);
  const simulation = simulate(trial, plan, options, within(progress, 0, step));
  const centralStock = acceptedRisk > 0 ? centralStockAtRisk(simulation.centralStockNeeded, acceptedRisk) : null;
  let atRisk: Played | null = null;
  if (centralStock !== null) {
    const baseStocks = plan.sites.map((site) => site.baseStock);
    const leaner = pricePlan(trial, { rules: plan.depots, baseStocks, centralStock });
    atRisk = { plan: leaner, simulation: simulate(trial, leaner, options, within(progress, step, 2 * step)) };
  }
  const repair = repaired(trial, { plan, simulation }, options, within(progress, 1 - repairShare * step, 1));
  return { plan, simulation, options, repair, atRisk };
}
