import type { Progress } from "../model/refusal";
import { type Trial, withSites } from "../model/trial";
import { type Outcome, outcomesOf, type Planner } from "./outcome";

/** A site network: for each of the trial's sites, whether it takes part. */
export interface Scenario {
  name: string;
  sites: boolean[];
}

export type ScenarioPoint = Outcome & { name: string };

/** The optimal plan of each network (the paper's Figure 5). */
export function compareScenarios(
  planner: Planner,
  trial: Trial,
  scenarios: readonly Scenario[],
  progress?: Progress,
): ScenarioPoint[] {
  const trials = scenarios.map((scenario) => withSites(trial, (_, site) => scenario.sites[site]));
  return outcomesOf(planner, trials, progress).map((outcome, index) => ({ name: scenarios[index].name, ...outcome }));
}
